// What is chosen in a select. The page imports this, so it stays free of io-ts.
import type { NodeOf } from './nodes';
import type { Value } from './values';

type Select = NodeOf<'select'>;
export type Option = string | number;

export const valuesOf = (node: Select): Option[] => node.options.map(({ value }) => value);

export const isChosen = (node: Select, option: Option): boolean =>
  [node.value].flat().includes(option);

/** Puts values in the options' order. Those that are no option at present come last. */
export const inOrder = (node: Select, values: readonly Option[]): Option[] => [
  ...new Set([...valuesOf(node).filter((each) => values.includes(each)), ...values]),
];

/** What a select with `multiple` holds after a tap on one option. */
export function toggled(node: Select, option: Option): Option[] {
  const others = [node.value].flat().filter((each) => each !== option);
  return inOrder(node, isChosen(node, option) ? others : [...others, option]);
}

/**
 * What a select with `multiple` holds after a user has changed `was` to `value`. Whatever somebody else
 * has changed meanwhile stays. A client that does not say what it was has changed all that it shows.
 */
export function withChange(node: Select, value: Value, was?: Value): Value {
  was ??= valuesOf(node).filter((each) => isChosen(node, each));
  if (!Array.isArray(value) || !Array.isArray(was)) return value;
  const [before, after] = [new Set(was as Option[]), new Set(value as Option[])];
  const staying = [node.value].flat().filter((each) => after.has(each) || !before.has(each));
  return inOrder(node, [...staying, ...[...after].filter((each) => !before.has(each))]);
}
