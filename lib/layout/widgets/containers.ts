// The containers of TAU version 6, which share out the room that they are given.
import { divide, framed, gap, isShown } from '../parts';
import * as is from '../rules';
import type { Bindable, Child, CommonProps, Container, Element, Leaf } from '../types';
import { badLayout, container, describe, element, widget, type Widget } from '../widget';

/** The builder of a container, which takes its children, or its props and then its children. */
export interface ContainerBuilder<Props = unknown> {
  /** One signature serves both, since with two the compiler explains a wrong child twice over. */
  <const Args extends readonly unknown[]>(
    ...propsAndChildren: {
      [At in keyof Args]: [Args[At]] extends [Child]
        ? Args[At]
        : At extends '0'
          ? // Without Child beside them, the compiler suggests the prop that was meant.
            { yes: CommonProps & Props; no: Child | (CommonProps & Props) }[IsProps<Args[At]>]
          : Child;
    }
  ): Container<IdIn<Args[0]>, Args[number]>;
}

/** For a look-up which, unlike a condition, the compiler resolves in a generic function too. */
type IsProps<T> = T extends Child ? 'no' : T extends Record<string, unknown> ? 'yes' : 'no';

/** The id in a container's first argument, if that is its props. */
export type IdIn<First> = First extends Child ? never : First[keyof First & 'id'] & string;

export const builderOf =
  (definition: Widget) =>
  (...args: readonly unknown[]): Element<never> =>
    container(definition, args);

const line = (direction: 'column' | 'row'): Widget =>
  widget(direction, {
    rules: {},
    standIn: ({ id }, _, children) => ({ ...divide(direction, children.filter(isShown)), id }),
  });

/** Children from top to bottom, sharing the height by their `weight`. */
export const column: ContainerBuilder = builderOf(line('column'));

/** Children side by side, sharing the width by their `weight`. */
export const row: ContainerBuilder = builderOf(line('row'));

function withChildren(count: number, made: Element<never>): Element<never> {
  if (made.children.length === count) return made;
  const fault = `there must be ${count === 1 ? 'one child' : 'two children'}`;
  throw badLayout(describe(made.kind, made.id), `${fault}, not ${made.children.length}`);
}

const border = widget('frame', {
  hasPlaces: true,
  rules: {},
  standIn: ({ id }, parts, [child]) => framed(parts, child ?? gap(), id),
});

/** A border around one child. */
export function frame<C extends Child>(child: C): Container<never, C>;
/** A border around one child, with props. */
export function frame<C extends Child, const Id extends string = never>(
  props: CommonProps<Id>,
  child: C,
): Container<Id, C>;
export function frame(...args: unknown[]): Element<never> {
  return withChildren(1, container(border, args));
}

/** The props of {@link split}. */
export interface SplitProps<Id extends string = string> extends CommonProps<Id> {
  /**
   * `column` (the default) puts the first child on top, and `row` puts it on the left.
   * TAU's words for the dividing line, `horizontal` and `vertical`, mean the same two things.
   */
  readonly direction?: 'column' | 'row' | 'horizontal' | 'vertical';
  /** The first child's share, from 0 to 1. Default a half. */
  readonly ratio?: Bindable<number>;
}

const DIRECTIONS = new Map<unknown, string>(
  Object.entries({ column: 'column', row: 'row', horizontal: 'column', vertical: 'row' }),
);
const direction: is.Rule = { expects: '"column" or "row"', read: (input) => DIRECTIONS.get(input) };
const ratio = is.rule(
  'a number from 0 to 1',
  (input) => is.isFiniteNumber(input) && input >= 0 && input <= 1,
);

const pair = widget('split', {
  hasPlaces: true,
  rules: { direction: is.fixed(is.orElse(direction, 'column')), ratio: is.orElse(ratio, 0.5) },
  standIn: (node, _, children) =>
    children.every(isShown)
      ? { ...node, children }
      : { ...divide(node.direction, children.filter(isShown)), id: node.id },
});

/** Two children with uneven shares. */
export function split<A extends Child, B extends Child, const Id extends string = never>(
  props: SplitProps<Id>,
  first: A,
  second: B,
): Container<Id, A | B>;
export function split(...args: unknown[]): Element<never> {
  return withChildren(2, container(pair, args));
}

const nothing = widget('space', { rules: {} });

/** Takes its share of a row or column, and shows nothing. */
export function space<const Id extends string = never>(
  props: CommonProps<Id> = {},
): Leaf<Id, never> {
  return element(nothing, props);
}
