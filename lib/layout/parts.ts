// What stand-ins are made of: the elements of TAU version 6.
import type { LayoutNode, NodeOf } from '../protocol/nodes';
import { type Value } from '../protocol/values';
import { formatReading, withUnit } from '../protocol/figures';

/** Makes the pieces of one stand-in. Each piece's `name` gives it a lasting id. */
export interface Parts {
  /** The version of the protocol that the client speaks. */
  readonly version: number;
  label(name: string, note: string): LayoutNode;
  /** A button that gives the input a value. */
  button(name: string, note: string, value: () => Value): LayoutNode;
  /** A button that sends what the input holds, and then does what Enter would. */
  submit(name: string, note: string): LayoutNode;
  /** A button that closes the dialog. */
  dismiss(name: string, note: string): LayoutNode;
  /** A button that counts as a click on the element itself. */
  click(name: string, note: string): LayoutNode;
  /** A button that moves a list's row by one place. */
  move(name: string, note: string, by: -1 | 1): LayoutNode;
  /** An input for a whole number from 0 to `max`, from which the input's value follows. */
  number(name: string, shown: number, max: number, value: (typed: number) => Value): LayoutNode;
}

export const gap = (): LayoutNode => ({ kind: 'space', id: '' });

export const isShown = (node: LayoutNode): boolean => node.visible !== false;

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

/** Shares room by weight. TAU has only even shares and pairs, so uneven ones become nested pairs. */
export function divide(
  direction: 'column' | 'row',
  children: LayoutNode[],
  weights: number[] = children.map((child) => child.weight ?? 1),
): LayoutNode {
  if (children.length === 0) return gap();
  if (weights.every((weight) => weight === weights[0]))
    return { kind: direction, id: '', children };
  const middle = children.length >> 1;
  const half = (from: number, to?: number): LayoutNode => {
    const some = children.slice(from, to);
    return some[0] && !some[1] ? some[0] : divide(direction, some, weights.slice(from, to));
  };
  const ratio = sum(weights.slice(0, middle)) / sum(weights);
  return { kind: 'split', id: '', direction, ratio, children: [half(0, middle), half(middle)] };
}

/** How many finger-high rows a node needs, since TAU has no natural heights. */
export function rowsOf(node: LayoutNode): number {
  if (node.kind === 'image') return 3;
  if (node.kind === 'label') return Math.min(4, Math.ceil(node.note.split('\n').length / 2));
  const rows = node.children?.map(rowsOf) ?? [];
  const isStacked =
    node.kind === 'column' || (node.kind === 'split' && node.direction === 'column');
  return Math.max(1, isStacked ? sum(rows) : rows.reduce((a, b) => Math.max(a, b), 0));
}

/** A column in which each child gets the height that it needs. */
export const pile = (children: LayoutNode[]): LayoutNode =>
  divide('column', children, children.map(rowsOf));

/** Rows of at most `columns` children each, the last one padded to line up. */
export function table(children: LayoutNode[], columns: number): LayoutNode {
  const width = Math.min(columns, children.length);
  const rows: LayoutNode[] = [];
  for (let at = 0; at < children.length; at += width) {
    const cells = Array.from({ length: width }, (_, column) => children[at + column] ?? gap());
    rows.push({ kind: 'row', id: '', children: cells });
  }
  return pile(rows);
}

export const framed = (parts: Parts, child: LayoutNode, id = ''): LayoutNode =>
  parts.version >= 5
    ? { kind: 'frame', id, children: [child] }
    : { kind: 'column', id, children: [child] };

export const captioned = (
  parts: Parts,
  caption: string | undefined,
  body: LayoutNode,
): LayoutNode => (caption === undefined ? body : pile([parts.label('note', caption), body]));

/** "Speed: 12 km/h", from whichever of the three there are. */
export const figureLine = (note: string | undefined, figure: string, unit?: string): string =>
  `${note ? `${note}: ` : ''}${withUnit(figure, unit)}`;

export const readingLabel = (node: NodeOf<'readout' | 'gauge'>): LayoutNode => ({
  kind: 'label',
  id: node.id,
  note: figureLine(node.note, formatReading(node)),
});
