import * as is from '../rules';
import type { Bindable, Binding, Input } from '../types';
import { element, widget } from '../widget';
import { type FieldProps, fieldRules, fieldStandIn, withFlags } from './field';

/** The props of {@link textInput}. */
export interface TextInputProps<Id extends string = string> extends FieldProps<Id, string> {
  /** The most that a client may type, counted as `String.length` counts. */
  readonly maxLength?: Bindable<number>;
  /** Takes several lines. */
  readonly multiline?: boolean;
  /** Hides the text on a browser's screen. Only `tls` hides it on the network. */
  readonly password?: boolean;
  /** Up to 1,000 texts that a browser offers as the user types. Any other text is still allowed. */
  readonly suggestions?: Bindable<readonly string[] | undefined>;
  /** What a browser may fill in, as HTML names it: `username`, `current-password`. Default: nothing. */
  readonly autocomplete?: string;
}

type IsAnyText<T> = T extends unknown ? (string extends T ? 'yes' : 'no') : never;

/** What a subject of `T` must take too. A look-up, so that a generic `T` counts as its constraint. */
type OtherText<T> = { yes: never; no: string }[IsAnyText<T>];

/** A user may type anything, unless the field is only for show. */
interface AnyTextProps<Id extends string, Enabled, T> extends Omit<
  TextInputProps<Id>,
  'enabled' | 'value'
> {
  /** Default true. */
  readonly enabled?: Enabled;
  /** A BehaviorSubject is bound both ways; any other Observable only sets the input. */
  readonly value?: string | Binding<T, [Enabled] extends [false] ? never : NoInfer<OtherText<T>>>;
}

const MAX_SUGGESTIONS = 1000;

const suggestions: is.Rule = {
  expects: `a list of at most ${MAX_SUGGESTIONS} strings`,
  read: (input) =>
    Array.isArray(input) &&
    input.length <= MAX_SUGGESTIONS &&
    Array.from(input).every((each) => typeof each === 'string')
      ? [...new Set(input)]
      : undefined,
};

const definition = widget('textInput', {
  rules: {
    ...fieldRules,
    value: is.orElse(is.string, ''),
    maxLength: is.wholeNumber(0, 2 ** 31 - 1),
    multiline: is.fixed(is.flag),
    password: is.fixed(is.flag),
    suggestions,
    autocomplete: is.fixed(is.string),
  },
  check: ({ multiline, password }) =>
    multiline && password ? 'a password cannot be multiline' : undefined,
  accept({ maxLength = Infinity, multiline }, value) {
    if (typeof value !== 'string' || value.length > maxLength || value.includes('\0'))
      return undefined;
    return multiline || !/[\n\r]/.test(value) ? value : undefined;
  },
  standIn: fieldStandIn,
});

/** A field for text. */
export function textInput<
  const Id extends string = never,
  Enabled extends Bindable<boolean> = Bindable<boolean>,
  T extends string = string,
>(props: AnyTextProps<Id, Enabled, T> = {}): Input<Id, string> {
  return element(definition, withFlags(props));
}
