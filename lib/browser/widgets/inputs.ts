import { button } from './button';
import { checkbox } from './checkbox';
import { colorInput } from './color-input';
import { field } from './field';
import { pad } from './pad';
import { select } from './select';
import { slider } from './slider';

export const inputs = {
  button,
  checkbox,
  colorInput,
  numberInput: field,
  pad,
  select,
  slider,
  textInput: field,
  toggle: checkbox,
};
