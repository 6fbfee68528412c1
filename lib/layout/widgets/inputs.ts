// The elements that a user operates. All that is listed here is public.
export { button, type ButtonProps } from './button';
export { checkbox, type CheckboxProps, toggle, type ToggleProps } from './checkbox';
export { colorInput } from './color-input';
export { numberInput, type NumberInputProps } from './number-input';
export { pad, type PadProps } from './pad';
export { type MultipleSelectProps, select, type SelectOption, type SelectProps } from './select';
export { slider, type SliderProps } from './slider';
export { textInput, type TextInputProps } from './text-input';
export { dateInput, timeInput, type TimeInputProps } from './time-input';
