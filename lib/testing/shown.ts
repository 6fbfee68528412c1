// What a screen shows, worked out with no browser.
import type { Screen } from '../client/screen';
import { formatReading } from '../protocol/figures';
import { say } from '../protocol/language';
import type { LayoutNode } from '../protocol/nodes';
import { plainText } from '../protocol/styled-text';
import { propsOf, rootsOf } from '../protocol/tree';
import type { Position } from '../scene/view';

const shownChildren = (node: LayoutNode): LayoutNode[] =>
  node.children?.filter(({ visible }) => visible !== false) ?? [];

/** A node and all that shows below it, in reading order. */
export const below = (node: LayoutNode): LayoutNode[] => [
  node,
  ...shownChildren(node).flatMap(below),
];

/** The header, the present page and the footer, and then each dialog over it. */
export function shownRoots({ layout, page, dialogs }: Screen): LayoutNode[] {
  const roots = rootsOf(
    layout && { ...layout, pages: layout.pages.filter(({ id }) => id === page) },
  );
  return [...roots, ...dialogs].filter(({ visible }) => visible !== false);
}

export const shownNodes = (screen: Screen): LayoutNode[] => shownRoots(screen).flatMap(below);

/** The text that one node shows. */
export function textOf({ drafts }: Screen, node: LayoutNode): string[] {
  if (node.kind === 'image') return [];
  // A form's state is left out for a TAU client, as it is for a browser.
  if (node.kind === 'label' && node.id.endsWith('/form-state')) return [];
  if (node.kind === 'page' && node.missing)
    return [say(node.missing === 'gone' ? 'pageGone' : 'partNotShown')];
  const { title, note, detail, error } = propsOf(node) as Record<string, string | undefined>;
  return [
    title,
    note,
    detail,
    node.kind === 'readout' || node.kind === 'gauge' ? formatReading(node) : undefined,
    ...(node.kind === 'bars'
      ? node.items.flatMap(({ note, value }) => [note, formatReading({ ...node, value })])
      : []),
    drafts.get(node.id)?.fault ?? error,
    ...(node.kind === 'log' ? node.items.map(plainText) : []),
  ].flatMap((text) => text || []);
}

const boxesIn = (node: LayoutNode): LayoutNode[] =>
  shownChildren(node).flatMap((child) => (child.kind === 'group' ? boxesIn(child) : child));

/** Where a node would be if the screen were shared out by weights and ratios alone. */
export function positionOf(screen: Screen, wanted: LayoutNode, whole: Position): Position {
  function search(node: LayoutNode, box: Position): Position[] {
    if (node === wanted) return [box];
    const children = boxesIn(node);
    const isRow = node.kind === 'row' || (node.kind === 'split' && node.direction === 'row');
    const [start, extent] = isRow ? (['x', 'width'] as const) : (['y', 'height'] as const);
    const weights = children.map(
      ({ weight = 1 }, at) =>
        (node.kind === 'split' ? [node.ratio, 1 - node.ratio][at] : weight) ?? 1,
    );
    const unit = box[extent] / weights.reduce((sum, weight) => sum + weight, 0);
    let next = box[start];
    return children.flatMap((child, at) => {
      const size = (weights[at] ?? 1) * unit;
      return search(child, { ...box, [start]: (next += size) - size, [extent]: size });
    });
  }
  return (
    shownRoots(screen).flatMap((root) => search(root, whole))[0] ?? {
      x: 0,
      y: 0,
      width: 0,
      height: 0,
    }
  );
}
