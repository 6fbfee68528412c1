import type { Observable } from 'rxjs';
import { captioned, table } from '../parts';
import * as is from '../rules';
import type { Bindable, Input, InputProps } from '../types';
import { element, widget } from '../widget';

/** One choice of a {@link select}: its value alone, or its value and the text to show for it. */
export type SelectOption<V extends string | number = string | number> =
  V | { readonly value: V; readonly note: string };

/** The props of {@link select}. */
export interface SelectProps<
  Id extends string = string,
  V extends string | number = string | number,
> extends Omit<InputProps<Id, V>, 'value'> {
  /** One of the options. A BehaviorSubject is bound both ways. */
  readonly value?: NoInfer<V> | Observable<V>;
  /** The choices. While the value is not among them, none shows as chosen. */
  readonly options: Bindable<readonly SelectOption<V>[]>;
}

const options: is.Rule = {
  expects: 'a list of strings, numbers or { value, note }, with no value twice',
  read(input) {
    if (!Array.isArray(input)) return undefined;
    const read = input.map((option: unknown) => {
      const { value, note } = is.isRecord(option) ? option : { value: option, note: option };
      return { value: is.scalar.read(value), note: is.text.read(note) };
    });
    const values = new Set(read.map(({ value }) => value));
    const isSound = values.size === read.length && !values.has(undefined);
    return isSound && read.every(({ note }) => note !== undefined) ? read : undefined;
  },
};

const definition = widget('select', {
  rules: { ...is.input, value: is.orElse(is.scalar, ''), options: is.orElse(options, []) },
  initial: (node) => node.options[0]?.value ?? '',
  accept: (node, value) => node.options.find((option) => option.value === value)?.value,
  standIn(node, parts) {
    // A button is named after its value, so a tap that crosses a change of options is not misread.
    const buttons = node.options.map(({ value, note }) =>
      parts.button(
        JSON.stringify(value),
        `${value === node.value ? '●' : '○'} ${note}`,
        () => value,
      ),
    );
    return captioned(parts, node.note, table(buttons, 3));
  },
});

/** A drop-down list. The type of its value is that of its options; it starts on the first. */
export function select<const V extends string | number, const Id extends string = never>(
  props: SelectProps<Id, V>,
): Input<Id, V> {
  return element(definition, props);
}
