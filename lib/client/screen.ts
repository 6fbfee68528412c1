// What a client shows, kept in step with the server. The page and the test client both draw on it.
import type { Route } from '../protocol/address';
import { BehaviorSubject, Subject } from 'rxjs';
import type { ClientPacket } from '../protocol/client-packets';
import type { InputNode, LayoutNode, LayoutTree, PageNode } from '../protocol/nodes';
import type { ServerPacketOf } from '../protocol/server-packets';
import { isInput } from '../protocol/tree';
import type { Value } from '../protocol/values';
import { createImages, type Images } from './images';
import type { Draft } from './draft';

/** Whatever shows a screen. */
export interface Display {
  /** The layout was replaced. */
  layout(): void;
  /** One prop has changed, of a node or of the layout. For a log or series, `added` counts its new items, which replace the last `dropped`. */
  change(node: LayoutNode | undefined, name: string, added?: number, dropped?: number): void;
  /** A node has other children, or there are other dialogs. Those that stay are the same objects. */
  children?(node: LayoutNode | undefined): void;
  message?(node: LayoutNode, packet: ServerPacketOf<'Message'>): void;
  page(by?: 'user' | 'server'): void;
  position(node: LayoutNode): { x: number; y: number; width: number; height: number };
}

/** Something that the user must be told about what they did. */
export interface Notice {
  /**
   * - `late`: an act did not arrive, or not in time.
   * - `stalled`: it was not sent, since the link has stalled.
   * - `reverting`: a Save was not sent, since its form's Revert has had no answer yet.
   * - `unsure`: its connection ended before the answer came.
   * - `refused`: the layout no longer allows it.
   * - `error`: its handler failed.
   * - `lost`: an entry has lost its input, and `value` is what it held.
   */
  readonly why: 'late' | 'stalled' | 'reverting' | 'unsure' | 'refused' | 'error' | 'lost';
  readonly id?: string;
  readonly note?: string;
  readonly value?: Value;
}

/** An input that has left with a draft. */
export interface Left {
  readonly node: InputNode;
  readonly draft: Draft;
  /** Another input had the same `draftName`, so that proves nothing. */
  readonly hasTwin?: boolean;
  /** If a new layout took it: the last act that the server had seen by then. */
  readonly seen?: number;
}

export interface Screen {
  /** For an edit, `was` is what its input held, and `isRepeat` says that it was sent before. */
  readonly send: (packet: ClientPacket, was?: Value, isRepeat?: boolean) => void;
  readonly notice$: Subject<Notice>;
  readonly left$: Subject<Left>;
  /** Whether an answer is so late that no more acts are taken. */
  readonly isStalled$: BehaviorSubject<boolean>;
  /** The ids of what waits for an answer that is late. A change is shown as one of the prop `mark`. */
  waiting: ReadonlySet<string>;
  readonly display: Display;
  readonly images: Images;
  layout?: LayoutTree;
  page?: string;
  /** The key, while the page is a detail page. */
  key?: string;
  /** Where the user asked to be before there was a layout that has that page. */
  wanted?: Route;
  /** A layout from another library may repeat an id. */
  nodes: Map<string, LayoutNode[]>;
  /** Those that can show a picture. */
  pictured: Set<LayoutNode>;
  readonly parents: WeakMap<LayoutNode, LayoutNode>;
  /** Over the layout, the topmost last. */
  dialogs: LayoutNode[];
  drafts: Map<string, Draft>;
  /** The numbers of the last edit, and of the last switch of page by the user. */
  edit: number;
  pageEdit: number;
  /** After a reload, what comes before the layout was meant for the page that is gone. */
  awaitsLayout?: boolean;
}

/** The ids of the pictures that a node shows. */
export const picturesOf = (node: LayoutNode | PageNode): (string | undefined)[] => [
  'image' in node ? node.image : undefined,
  'icon' in node ? node.icon : undefined,
];

export function createScreen(send: Screen['send'], display: Display): Screen {
  const images = createImages(
    () => new Set([...screen.pictured, ...(screen.layout?.pages ?? [])].flatMap(picturesOf)),
  );
  const screen: Screen = {
    send,
    notice$: new Subject(),
    left$: new Subject(),
    isStalled$: new BehaviorSubject(false),
    waiting: new Set(),
    display,
    images,
    nodes: new Map(),
    pictured: new Set(),
    parents: new WeakMap(),
    dialogs: [],
    drafts: new Map(),
    edit: 0,
    pageEdit: 0,
  };
  return screen;
}

/** What a notice calls a node. */
export const noteOf = (node: LayoutNode | undefined): string | undefined =>
  (node && 'note' in node && node.note) || undefined;

export const inputsNamed = (nodes: Screen['nodes'], name: string | undefined): InputNode[] =>
  [...nodes.values()].flatMap(([node]) =>
    node && isInput(node) && node.draftName === name ? node : [],
  );

export const hasTwin = (nodes: Screen['nodes'], { draftName }: InputNode): boolean =>
  draftName !== undefined && inputsNamed(nodes, draftName).length > 1;

export const hasPage = ({ layout }: Screen, id: string | undefined): id is string =>
  layout?.pages.some((page) => page.id === id) ?? false;

export const findInput = ({ nodes }: Screen, id: string): InputNode | undefined =>
  nodes.get(id)?.find(isInput);

/** Puts the screen on a page, and gives whether it was elsewhere. Only a detail page keeps the key. */
export function setRoute(screen: Screen, [id, given = '']: Route): boolean {
  const root = screen.layout?.pages.find((page) => page.id === id)?.root;
  const key = root?.kind === 'page' && root.keyed ? given : undefined;
  const isChange = screen.page !== id || screen.key !== key;
  Object.assign(screen, { page: id, key });
  return isChange;
}

export function switchPage(screen: Screen, id: string, by: 'user' | 'server', key?: string): void {
  if (!hasPage(screen, id) || !setRoute(screen, [id, key])) return;
  screen.display.page(by);
  reportPage(screen, by);
}

export function reportPage(screen: Screen, by: 'user' | 'server'): void {
  const { page: id = '', key } = screen;
  screen.pageEdit = by === 'user' ? ++screen.edit : 0;
  screen.send({
    type: 'LayoutSheetSwitched',
    id,
    ...(key !== undefined && { key }),
    ...(by === 'user' && { edit: screen.edit }),
  });
}

/** The nearest node of a kind around this one. */
export function enclosing(
  { parents }: Screen,
  node: LayoutNode,
  kind: LayoutNode['kind'],
): LayoutNode | undefined {
  let around = parents.get(node);
  while (around && around.kind !== kind) around = parents.get(around);
  return around;
}
