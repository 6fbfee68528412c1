// Finds on a screen what a test names, and says so plainly when a user could not.
import type { Screen } from '../client/screen';
import type { Position } from '../connection/view';
import { quote, TauError } from '../protocol/errors';
import type { LayoutNode } from '../protocol/nodes';
import { propsOf, walk } from '../protocol/tree';
import { formatFigure, withUnit } from '../protocol/figures';

const shownChildren = (node: LayoutNode): LayoutNode[] =>
  node.children?.filter(({ visible }) => visible !== false) ?? [];

function shownRoot({ layout, page }: Screen): LayoutNode[] {
  return (
    layout?.pages.flatMap(({ id, root }) => (id === page && root.visible !== false ? root : [])) ??
    []
  );
}

/** All that is on the present page and not hidden, in reading order. */
export function shownNodes(screen: Screen): LayoutNode[] {
  const below = (node: LayoutNode): LayoutNode[] => [node, ...shownChildren(node).flatMap(below)];
  return shownRoot(screen).flatMap(below);
}

/** By id or, failing that, by note. Among notes, a control that shows comes first. */
export function find(screen: Screen, target: string): LayoutNode {
  const [byId] = screen.nodes.get(target) ?? [];
  if (byId) return byId;
  const shown = shownNodes(screen);
  const candidates = [...shown.filter((node) => 'enabled' in node), ...shown];
  for (const { root } of screen.layout?.pages ?? []) walk(root, (node) => candidates.push(node));
  const byNote = candidates.find((node) => propsOf(node).note === target);
  if (byNote) return byNote;
  const ids = [...screen.nodes.keys()].filter((id) => !id.startsWith('#'));
  const hint = screen.layout
    ? `The ids are ${ids.slice(0, 20).map(quote).join(', ') || 'none'}. For a tab use goTo, and for a question use answer.`
    : 'No layout has been shown.';
  throw new TauError('unknown-id', `No element has the id or note ${quote(target)}. ${hint}`);
}

export const cannot = (deed: string, target: string, why: string): TauError =>
  new TauError('refused-input', `A user could not ${deed} ${quote(target)}: ${why}.`);

/** Finds a control that a user could operate now. */
export function findUsable<N extends LayoutNode>(
  screen: Screen,
  target: string,
  deed: string,
  fits: (node: LayoutNode) => node is N,
): N {
  const node = find(screen, target);
  if (!fits(node)) throw cannot(deed, target, `it is a ${node.kind}`);
  if (!shownNodes(screen).includes(node)) {
    const holds = (root: LayoutNode): boolean =>
      root === node || (root.children?.some(holds) ?? false);
    const page = screen.layout?.pages.find(({ root }) => holds(root))?.id;
    throw cannot(
      deed,
      target,
      page === screen.page ? 'it is hidden' : `it is on another page; goTo(${quote(page)}) first`,
    );
  }
  if (propsOf(node).enabled === false) throw cannot(deed, target, 'it is disabled');
  return node;
}

/** The text that one node shows. */
export function textOf({ drafts }: Screen, node: LayoutNode): string[] {
  if (node.kind === 'image') return [];
  const { title, note, error, unit } = propsOf(node) as Record<string, string | undefined>;
  const figure =
    node.kind === 'readout'
      ? withUnit(formatFigure(node.value, node.digits), node.value === undefined ? undefined : unit)
      : undefined;
  return [
    title,
    note,
    figure,
    drafts.get(node.id)?.fault ?? error,
    ...(node.kind === 'log' ? node.items : []),
  ].flatMap((text) => text || []);
}

/** Where a node would be if the screen were shared out by weights and ratios alone. */
export function positionOf(screen: Screen, wanted: LayoutNode, whole: Position): Position {
  function search(node: LayoutNode, box: Position): Position[] {
    if (node === wanted) return [box];
    const children = shownChildren(node);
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
    shownRoot(screen).flatMap((root) => search(root, whole))[0] ?? {
      x: 0,
      y: 0,
      width: 0,
      height: 0,
    }
  );
}
