// The tree of a screen: a new layout, and children that come, go and move.
import type { LayoutNode, LayoutTree } from '../protocol/nodes';
import type { Run } from '../protocol/server-packets';
import { traitsOf } from '../protocol/traits';
import { isInput, rootsOf, walk } from '../protocol/tree';
import { carryOver } from './edits';
import {
  findInput,
  hasPage,
  hasTwin,
  type Left,
  reportPage,
  type Screen,
  setRoute,
} from './screen';

function remember(screen: Screen, root: LayoutNode): void {
  walk(root, (node) => {
    for (const child of node.children ?? []) screen.parents.set(child, node);
    if (traitsOf(node).isPictured) screen.pictured.add(node);
    if (node.id === '') return;
    const namesakes = screen.nodes.get(node.id);
    if (namesakes) namesakes.push(node);
    else screen.nodes.set(node.id, [node]);
  });
}

/** Gives the inputs that had drafts. */
function forget({ nodes, pictured, drafts }: Screen, root: LayoutNode): Left[] {
  const left: Left[] = [];
  walk(root, (node) => {
    const draft = drafts.get(node.id);
    if (draft && isInput(node)) left.push({ node, draft, hasTwin: hasTwin(nodes, node) });
    pictured.delete(node);
    nodes.delete(node.id);
    drafts.delete(node.id);
  });
  return left;
}

function announce(screen: Screen, all: Left[]): void {
  for (const left of all) {
    clearTimeout(left.draft.typing?.pause);
    screen.left$.next(left);
  }
}

/** Gives a node other children or, without a node, the screen other dialogs. */
export function setChildren(
  screen: Screen,
  parent: LayoutNode | undefined,
  pieces: readonly (Run | LayoutNode)[],
): void {
  const before = parent ? (parent.children ?? []) : screen.dialogs;
  const after = pieces.flatMap((piece) =>
    Array.isArray(piece) ? before.slice(piece[0], piece[0] + piece[1]) : piece,
  );
  const staying = new Set(after);
  const left = before.flatMap((node) => (staying.delete(node) ? [] : forget(screen, node)));
  announce(screen, left);
  for (const node of staying) {
    if (parent) screen.parents.set(node, parent);
    remember(screen, node);
  }
  if (parent) parent.children = after;
  else screen.dialogs = after;
  screen.display.children?.(parent);
}

/** `seen` is the last edit that the server had seen when it made the layout. */
export function replaceLayout(screen: Screen, layout: LayoutTree, seen = Infinity): void {
  const before = { ...screen };
  Object.assign(screen, {
    layout,
    nodes: new Map(),
    pictured: new Set(),
    drafts: new Map(),
    awaitsLayout: false,
  });
  screen.images.pinned = new Set(layout.images);
  for (const root of rootsOf(layout)) remember(screen, root);
  for (const dialog of screen.dialogs) remember(screen, dialog);
  for (const [id, draft] of before.drafts) {
    const [old, node] = [findInput(before, id), findInput(screen, id)];
    if (!old) continue;
    const isSame = node?.kind === old.kind && node.draftName === old.draftName;
    if (node === old || (isSame && carryOver(old, node, draft, seen))) screen.drafts.set(id, draft);
    else announce(screen, [{ node: old, draft, hasTwin: hasTwin(before.nodes, old), seen }]);
  }
  choosePage(screen, layout, seen);
  screen.display.layout();
}

function choosePage(screen: Screen, { start, startKey, pages }: LayoutTree, seen: number): void {
  const { page, key, wanted } = screen;
  if (screen.pageEdit > seen && hasPage(screen, page)) setRoute(screen, [page, key]);
  else if (hasPage(screen, start)) setRoute(screen, [start, startKey]);
  else Object.assign(screen, { page: pages[0]?.id, key: undefined });
  const isThere = hasPage(screen, wanted?.[0]);
  // A layout of one page is often only a first step, such as "Loading".
  if (isThere || pages.length > 1) screen.wanted = undefined;
  if (wanted && isThere && setRoute(screen, wanted)) reportPage(screen, 'user');
}

/** The server will send everything anew. `seen` is the last edit that it knows of. */
export function startOver(screen: Screen, seen: number): void {
  screen.edit = seen;
  screen.images.clear();
  if (screen.dialogs.length > 0) setChildren(screen, undefined, []);
}
