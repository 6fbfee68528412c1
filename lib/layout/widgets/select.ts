import type { Observable } from 'rxjs';
import type { LayoutNode, NodeOf } from '../../protocol/nodes';
import { inOrder, isChosen, type Option, toggled, valuesOf } from '../../protocol/options';
import { captioned, type Parts, table } from '../parts';
import * as is from '../rules';
import type { Bindable, Binding, Input, InputProps } from '../types';
import { element, widget } from '../widget';
import { withError } from './caption';

/** One choice of a {@link select}: its value alone, or its value and the text to show for it. */
export type SelectOption<V extends string | number = string | number> =
  V | { readonly value: V; readonly note: string };

/** The props of {@link select}. */
export interface SelectProps<
  Id extends string = string,
  V extends string | number = string | number,
> extends Omit<InputProps<Id, V>, 'value' | 'onChange'> {
  /** One of the options. A BehaviorSubject is bound both ways. */
  readonly value?: NoInfer<V> | Observable<V | null | undefined>;
  /** Called for each choice by a user, and never for the program's own. */
  onChange?(value: NoInfer<V>): unknown;
  /** The choices. Equal ones count once. While the value is not among them, none shows as chosen. */
  readonly options: Bindable<readonly SelectOption<V>[]>;
  /** `buttons` shows all options side by side. Default `menu`. */
  readonly look?: 'menu' | 'buttons';
  /** See {@link MultipleSelectProps}. */
  readonly multiple?: false;
}

/** The props of a {@link select} in which any number of options can be chosen. */
export interface MultipleSelectProps<
  Id extends string = string,
  V extends string | number = string | number,
>
  extends
    Omit<InputProps<Id, V[]>, 'value' | 'onChange'>,
    Pick<SelectProps<Id, V>, 'options' | 'look'> {
  /** The options that are chosen. A BehaviorSubject is bound both ways. */
  readonly value?: readonly NoInfer<V>[] | Observable<readonly V[] | null | undefined>;
  /** Called for each change by a user, and never for the program's own. */
  onChange?(value: NoInfer<V>[]): unknown;
  /** Makes the value a list. Without `look: 'buttons'`, each option has a box to tick. */
  readonly multiple: true;
}

const options: is.Rule = {
  expects: 'a list of strings, numbers or { value, note }',
  read(input) {
    if (!Array.isArray(input)) return undefined;
    const byValue = new Map<unknown, object>();
    for (const option of input as unknown[]) {
      const given = is.isRecord(option) ? option : { value: option, note: option };
      const [value, note] = [is.scalar.read(given.value), is.text.read(given.note)];
      if (value === undefined || note === undefined) return undefined;
      if (!byValue.has(value)) byValue.set(value, { value, note });
    }
    return [...byValue.values()];
  },
};

const scalars: is.Rule = {
  expects: 'a list of strings or numbers',
  read: (input) =>
    Array.isArray(input) && input.every((each) => is.scalar.read(each) !== undefined)
      ? [...new Set(input)]
      : undefined,
};

const rules: is.Rules = {
  ...is.input,
  options: is.orElse(options, []),
  look: is.fixed(is.word(['menu', 'buttons'])),
  multiple: is.fixed(is.flag),
};

function standIn(node: NodeOf<'select'>, parts: Parts): LayoutNode {
  const [on, off] = node.multiple ? '☑☐' : '●○';
  // A button is named after its value, so a tap that crosses a change of options is not misread.
  const buttons = node.options.map(({ value, note }) =>
    parts.button(JSON.stringify(value), `${isChosen(node, value) ? on : off} ${note}`, () =>
      node.multiple ? toggled(node, value) : value,
    ),
  );
  return captioned(parts, withError(node.note, node.error), table(buttons, 3));
}

const single = widget('select', {
  rules: { ...rules, value: is.orElse(is.scalar, '') },
  initial: (node) => node.options[0]?.value ?? '',
  accept: (node, value) => valuesOf(node).find((option) => option === value),
  standIn,
});

const multiple = widget('select', {
  rules: { ...rules, value: is.orElse(scalars, Object.freeze([])) },
  accept(node, value) {
    if (!Array.isArray(value)) return undefined;
    // What is chosen stays so when it is no longer among the options.
    const allowed = new Set<unknown>([...valuesOf(node), node.value].flat());
    return value.every((each) => allowed.has(each)) ? inOrder(node, value as Option[]) : undefined;
  },
  standIn,
});

/** What a client can send. Of options that are typed only as strings, the compiler cannot know. */
type Offered<O> = string extends O ? never : number extends O ? never : O;

/** The props of either kind of {@link select}. `O` is the type of the options alone. */
interface AnySelectProps<
  Id extends string,
  V extends string | number,
  Multiple,
  O extends string | number,
> extends Omit<SelectProps<Id, V>, 'value' | 'onChange' | 'options' | 'multiple'> {
  /** The choices. Equal ones count once. While the value is not among them, none shows as chosen. */
  readonly options: Bindable<readonly SelectOption<V>[]> & Bindable<readonly SelectOption<O>[]>;
  /** One of the options or, with `multiple`, a list of them. A BehaviorSubject is bound both ways. */
  readonly value?: Multiple extends true
    ? readonly NoInfer<V>[] | Binding<readonly V[], NoInfer<Offered<O>>[]>
    : NoInfer<V> | Binding<V, NoInfer<Offered<O>>>;
  /** Called for each change by a user, and never for the program's own. */
  onChange?(value: NoInfer<Multiple extends true ? V[] : V>): unknown;
  /** Makes the value a list, in the options' order. Without `look: 'buttons'`, each option has a box to tick. */
  readonly multiple?: Multiple;
}

/**
 * With `multiple`, for a call that writes out the type of the options. Any other call has too few
 * arguments for it, so that the compiler explains a mistake by the signature below alone.
 */
export function select<
  V extends string | number,
  const Id extends string = never,
  Inferred extends string = never,
>(
  props: MultipleSelectProps<Id, V> & Record<Inferred, unknown>,
  ...none: [Inferred] extends [never] ? [] : [never]
): Input<Id, V[]>;
/** A drop-down list. The type of its value is that of its options; it starts on the first. */
export function select<
  const V extends string | number,
  const Id extends string = never,
  const Multiple extends boolean = false,
  const O extends string | number = string | number,
>(props: AnySelectProps<Id, V, Multiple, O>): Input<Id, NoInfer<Multiple> extends true ? V[] : V>;
export function select(props: SelectProps | MultipleSelectProps): Input<string, unknown> {
  return element(props?.multiple ? multiple : single, props);
}
