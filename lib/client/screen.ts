// What a client shows, kept in step with the server. The page and the test client both draw on it.
import type { ClientPacket } from '../protocol/client-packets';
import type { InputNode, LayoutNode, LayoutTree, NodeOf } from '../protocol/nodes';
import { isInput, propsOf, walk } from '../protocol/tree';
import { same, type Value, valuePacket } from '../protocol/values';
import { createImages, type Images } from './images';
import { type FieldNode, readTyped, type Typed } from './typed';

/** Whatever shows a screen. */
export interface Display {
  /** The layout was replaced. */
  layout(): void;
  /** One prop has changed, of a node or of the layout. For a list, `added` counts its new items. */
  change(node: LayoutNode | undefined, name: string, added?: number): void;
  page(): void;
  position(node: LayoutNode): { x: number; y: number; width: number; height: number };
}

/** What the user has done to one input. */
interface Draft {
  /** The number of the last edit that was sent. */
  edit: number;
  /** What the server believes that an input holds, while `notify: false` hides an edit from it. */
  known?: Value;
  /** The latest edits, each with the value before it, in case the link loses them. */
  undo?: { edit: number; value: Value }[];
  /** Why the text in the field is no value. */
  fault?: string;
}

export interface Screen {
  readonly send: (packet: ClientPacket) => void;
  readonly display: Display;
  readonly images: Images;
  layout?: LayoutTree;
  page?: string;
  /** A layout from another library may repeat an id. */
  nodes: Map<string, LayoutNode[]>;
  /** Those that can show a picture. */
  pictured: NodeOf<'image' | 'button'>[];
  drafts: Map<string, Draft>;
  /** The numbers of the last edit, and of the last switch of page by the user. */
  edit: number;
  pageEdit: number;
  /** The input whose text is to outlive the connection that it was typed on. */
  carried?: string;
  /** After a reload, what comes before the layout was meant for the page that is gone. */
  awaitsLayout?: boolean;
}

export function createScreen(send: Screen['send'], display: Display): Screen {
  const images = createImages(() => new Set(screen.pictured.map(({ image }) => image)));
  const screen: Screen = {
    send,
    display,
    images,
    nodes: new Map(),
    pictured: [],
    drafts: new Map(),
    edit: 0,
    pageEdit: 0,
  };
  return screen;
}

export const hasPage = ({ layout }: Screen, id: string | undefined): id is string =>
  layout?.pages.some((page) => page.id === id) ?? false;

export const findInput = ({ nodes }: Screen, id: string): InputNode | undefined =>
  nodes.get(id)?.find(isInput);

/** Whether the server had not yet seen the user's last edit of an input, when it had seen `seen`. */
export const isAhead = ({ drafts }: Screen, id: string, seen = Infinity): boolean =>
  (drafts.get(id)?.edit ?? 0) > seen;

function draftOf({ drafts }: Screen, id: string): Draft {
  const draft = drafts.get(id) ?? { edit: 0 };
  drafts.set(id, draft);
  return draft;
}

const MAX_UNDO = 16;

/** Tells the server what an input holds. */
export function report(screen: Screen, node: InputNode, automatic: boolean): void {
  const draft = draftOf(screen, node.id);
  const packet = valuePacket(node, node.value, automatic);
  if (automatic) {
    propsOf(packet).edit = draft.edit = ++screen.edit;
    draft.undo = [
      ...(draft.undo?.slice(-MAX_UNDO) ?? []),
      { edit: draft.edit, value: draft.known ?? node.value },
    ];
  }
  draft.known = undefined;
  screen.send(packet);
}

/** The user has changed an input. */
export function edit(screen: Screen, node: InputNode, value: Value): void {
  const draft = draftOf(screen, node.id);
  draft.fault = undefined;
  draft.known ??= node.value;
  propsOf(node).value = value;
  if (node.notify) report(screen, node, true);
}

/** The user has changed the text of a field. Only what makes a new value is sent. */
export function type(screen: Screen, node: FieldNode, text: string): Typed {
  const typed = readTyped(node, text);
  if (typed.fault === undefined && typed.value !== node.value) edit(screen, node, typed.value);
  draftOf(screen, node.id).fault = typed.fault;
  return typed;
}

export function switchPage(screen: Screen, id: string, by: 'user' | 'server'): void {
  if (screen.page === id || !hasPage(screen, id)) return;
  screen.page = id;
  screen.display.page();
  screen.pageEdit = by === 'user' ? ++screen.edit : 0;
  screen.send({ type: 'LayoutSheetSwitched', id, ...(by === 'user' && { edit: screen.edit }) });
}

/** The user has clicked a button. If it reports a field that holds no value, that is given instead. */
export function click(screen: Screen, node: NodeOf<'button'>): InputNode | undefined {
  const inputs = node.reports?.flatMap((id) => findInput(screen, id) ?? []) ?? [];
  const faulty = inputs.find(({ id }) => screen.drafts.get(id)?.fault);
  if (faulty) return faulty;
  for (const input of inputs) report(screen, input, true);
  screen.send({ type: 'ButtonClick', id: node.id });
  if (node.goTo !== undefined) switchPage(screen, node.goTo, 'user');
  return undefined;
}

/** Moves into a new layout what the user did to the old one, where the server cannot know of it. */
function carryOver(
  screen: Screen,
  old: InputNode,
  node: InputNode,
  draft: Draft,
  seen = Infinity,
): void {
  if (draft.edit > seen || same(draft.known, node.value)) propsOf(node).value = old.value;
  else if (same(old.value, node.value)) draft.known = undefined;
  else if (screen.carried === node.id) return edit(screen, node, old.value);
  else return;
  screen.drafts.set(node.id, draft);
}

/** `seen` is the last edit that the server had seen when it made the layout. */
export function replaceLayout(screen: Screen, layout: LayoutTree, seen = Infinity): void {
  const before = { ...screen };
  Object.assign(screen, {
    layout,
    nodes: new Map(),
    pictured: [],
    drafts: new Map(),
    awaitsLayout: false,
  });
  screen.images.pinned = new Set(layout.images);
  for (const { root } of layout.pages) {
    walk(root, (node) => {
      if (node.kind === 'image' || node.kind === 'button') screen.pictured.push(node);
      if (node.id === '') return;
      const namesakes = screen.nodes.get(node.id);
      if (namesakes) namesakes.push(node);
      else screen.nodes.set(node.id, [node]);
    });
  }
  for (const [id, draft] of before.drafts) {
    const [old, node] = [findInput(before, id), findInput(screen, id)];
    if (old && node?.kind === old.kind) carryOver(screen, old, node, draft, seen);
  }
  screen.carried = undefined;
  const wanted = screen.pageEdit > seen ? [screen.page, layout.start] : [layout.start];
  screen.page = wanted.find((id) => hasPage(screen, id)) ?? layout.pages[0]?.id;
  screen.display.layout();
}

/** The link is back, and edits after `seen` were lost. Typing is sent again; a tap is undone. */
export function recover(screen: Screen, seen: number): void {
  screen.pageEdit = 0;
  for (const [id, draft] of screen.drafts) {
    if (draft.edit <= seen) continue;
    const node = findInput(screen, id);
    if (node?.kind === 'textInput' || node?.kind === 'numberInput') {
      report(screen, node, true);
    } else if (node) {
      screen.drafts.delete(id);
      propsOf(node).value = draft.undo?.find(({ edit }) => edit > seen)?.value ?? node.value;
      screen.display.change(node, 'value');
    }
  }
}

/** The server will send everything anew. The text in the `focused` field stays, if the user typed it. */
export function startOver(screen: Screen, seen: number, focused?: string): void {
  screen.edit = seen;
  screen.pageEdit = 0;
  screen.images.clear();
  for (const draft of screen.drafts.values()) draft.edit = 0;
  screen.carried =
    focused && findInput(screen, focused)?.kind === 'textInput' ? focused : undefined;
}
