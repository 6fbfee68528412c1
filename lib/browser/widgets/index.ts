import type { Kind, LayoutNode, NodeOf } from '../../protocol/nodes';
import type { Choice, Entry } from '../lazy';
import type { Part } from '../parts';
import { box, card, grid, split } from './containers';
import { inputs } from './inputs';
import { outputs } from './outputs';

const entries: { readonly [K in Kind]?: Entry<NodeOf<K>> } = {
  ...inputs,
  ...outputs,
  card,
  column: box,
  frame: card,
  grid,
  row: box,
  space: box,
  split,
  stack: box,
};

export function entryOf(node: LayoutNode): Exclude<Entry, Choice<LayoutNode>> | undefined {
  const entry = entries[node.kind] as Entry | undefined;
  return entry && 'choose' in entry ? entry.choose(node) : entry;
}

/** The part that has to be there for a node to show as it should. */
export function partOf(node: LayoutNode): Part<unknown> | undefined {
  const entry = entryOf(node);
  return entry && 'part' in entry ? (entry.part as Part<unknown>) : undefined;
}
