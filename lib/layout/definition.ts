import type { Kind, LayoutNode } from '../protocol/nodes';
import type { Value } from '../protocol/values';
import type { Parts } from './parts';
import type { Rules } from './rules';

/** All that the server knows about one kind of element. */
export interface Widget<N extends LayoutNode = LayoutNode> {
  readonly kind: Kind;
  readonly rules: Rules;
  /** Whether each child has a place of its own, and so is one box whatever it holds. */
  readonly hasPlaces?: boolean;
  /** Finds a contradiction among the props that are constants. */
  check?(constants: Partial<N>): string | undefined;
  /** What an input holds if the program gives it no value. */
  initial?(node: N): Value;
  /** What a client's value amounts to, or undefined if the input cannot hold it. */
  accept?(node: N, value: Value): Value | undefined;
  /** A log's or series' items, for a client that knows only plain lines and finite points. */
  plainItems?(items: readonly unknown[]): unknown[];
  /** The same thing in the elements of TAU version 6. `children` are already in those. */
  standIn?(node: N, parts: Parts, children: LayoutNode[]): LayoutNode;
}
