// The tree of a screen: a new layout, and children that come, go and move.
import type { LayoutNode, LayoutTree } from '../protocol/nodes';
import type { Run } from '../protocol/server-packets';
import { traitsOf } from '../protocol/traits';
import { rootsOf, walk } from '../protocol/tree';
import { carryOver } from './edits';
import { findInput, hasPage, reportPage, type Screen, setRoute } from './screen';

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

function forget({ nodes, pictured, drafts }: Screen, root: LayoutNode): void {
  walk(root, (node) => {
    pictured.delete(node);
    nodes.delete(node.id);
    drafts.delete(node.id);
  });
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
  for (const node of before) if (!staying.delete(node)) forget(screen, node);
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
    if (old && node === old) screen.drafts.set(id, draft);
    else if (old && node?.kind === old.kind) carryOver(screen, old, node, draft, seen);
  }
  screen.carried = undefined;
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

/** The server will send everything anew. The text in the `focused` field stays, if the user typed it. */
export function startOver(screen: Screen, seen: number, focused?: string): void {
  screen.edit = seen;
  screen.pageEdit = 0;
  screen.images.clear();
  if (screen.dialogs.length > 0) setChildren(screen, undefined, []);
  for (const draft of screen.drafts.values()) draft.edit = 0;
  screen.carried =
    focused && findInput(screen, focused)?.kind === 'textInput' ? focused : undefined;
}
