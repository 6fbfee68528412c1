// Reading a tree of nodes. The page imports this, so it stays free of io-ts.
import type { InputNode, LayoutNode, LayoutTree } from './nodes';

/** The props of a node, for code that treats all kinds alike. */
export const propsOf = (node: object): Record<string, unknown> => node as Record<string, unknown>;

export const isInput = (node: LayoutNode): node is InputNode => 'notify' in node;

/** The root of each page, and the header and footer. */
export const rootsOf = (layout: LayoutTree | undefined): LayoutNode[] =>
  [layout?.header ?? [], layout?.pages.map(({ root }) => root) ?? [], layout?.footer ?? []].flat();

/** Visits a node and all below it, parents first. */
export function walk(node: LayoutNode, visit: (node: LayoutNode) => void): void {
  visit(node);
  node.children?.forEach((child) => walk(child, visit));
}

/** The latest items of a log or series. */
export interface Tail<A = unknown> {
  items: A[];
  keep: number;
}

/** Takes the last `drop` items off, adds others, and forgets what no longer fits. */
export function append<A>(node: Tail<A>, items: readonly A[], drop = 0): void {
  if (drop > 0) node.items.length = Math.max(0, node.items.length - drop);
  for (const item of items) node.items.push(item);
  const excess = node.items.length - node.keep;
  if (excess === 1) node.items.shift();
  else if (excess > 1) node.items.splice(0, excess);
}
