// What is chosen in a select. The page imports this, so it stays free of io-ts.
import type { NodeOf } from './nodes';

type Select = NodeOf<'select'>;
export type Option = string | number;

export const valuesOf = (node: Select): Option[] => node.options.map(({ value }) => value);

export const isChosen = (node: Select, option: Option): boolean =>
  [node.value].flat().includes(option);

/** What a select with `multiple` holds after a tap on one option, in the options' order. */
export const toggled = (node: Select, option: Option): Option[] =>
  valuesOf(node).filter((each) => isChosen(node, each) !== (each === option));
