// Shows a scene on a TAU client. Each cell has a face, made of the elements of version 6. When a
// prop changes, the face is made again and compared: TAU can set a note, a value, an enabled flag
// and a picture, and for anything else the layout is sent anew.
import { divide, gap, type Parts, rowsOf } from '../layout/parts';
import type { LayoutNode, LayoutTree, PageNode } from '../protocol/nodes';
import type { ServerPacket } from '../protocol/server-packets';
import { TAU_VERSION } from '../protocol/tau/write-layout';
import { isInput, propsOf } from '../protocol/tree';
import { same, type Value } from '../protocol/values';
import { tauPacketFor } from './paint';
import { hasReferences } from './pictures';
import type { Cell, Scene } from './scene';

/** What a piece of a stand-in does to the input that it stands for. A tab has neither. */
export interface Action {
  readonly cell?: Cell;
  readonly click?: () => Value;
  readonly type?: (typed: number) => Value;
}

function partId(scene: Scene, owner: string, name: string): string {
  let id = `${owner}/${name.replace(/[%;\r\n\0]/g, encodeURIComponent)}`;
  while (scene.layout.ids.has(id)) id += '/';
  return id;
}

function partsFor(scene: Scene, cell: Cell): Parts {
  const { node } = cell;
  const enabled = 'enabled' in node && node.enabled === true;
  const register = (name: string, action: Action): string => {
    const id = partId(scene, node.id, name);
    (scene.actions ??= new Map()).set(id, action);
    return id;
  };
  return {
    version: scene.peer.device.version,
    label: (name, note) => ({ kind: 'label', id: node.id && partId(scene, node.id, name), note }),
    button: (name, note, click) => ({
      kind: 'button',
      id: register(name, { cell, click }),
      note,
      enabled,
    }),
    number: (name, value, max, type) => ({
      kind: 'numberInput',
      id: register(name, { cell, type }),
      ...{ value, min: 0, max, integer: true, signed: false, enabled, notify: true },
    }),
  };
}

/** Makes a cell's face from the faces that its children have. */
function makeFace(scene: Scene, cell: Cell): LayoutNode {
  const { node, element } = cell;
  const children = cell.children?.map((child) => child.face ?? { ...gap(), visible: false }) ?? [];
  const face = element.widget.standIn?.(node, partsFor(scene, cell), children) ?? node;
  return node.weight === undefined ? { ...face } : { ...face, weight: node.weight };
}

function makeFaces(scene: Scene, cell: Cell, isShown: boolean): void {
  const shows = isShown && cell.node.visible !== false;
  cell.children?.forEach((child) => makeFaces(scene, child, shows));
  cell.face = shows ? makeFace(scene, cell) : undefined;
}

function tabBar(scene: Scene, current: PageNode, index: number): LayoutNode {
  const tabs = scene.node.pages.map(({ id: goTo, title }): LayoutNode => {
    const id = partId(scene, `#tabs-${index}`, goTo);
    (scene.actions ??= new Map()).set(id, {});
    return { kind: 'button', id, note: title ?? goTo, enabled: goTo !== current.id, goTo };
  });
  return divide('row', tabs);
}

const ROWS_ON_A_SCREEN = 14;

function pageOnTau(scene: Scene, page: PageNode, index: number): PageNode {
  const { width, height: screenHeight } = scene.peer.device;
  const body = scene.roots[index]?.face ?? gap();
  const scrolls = ['stack', 'grid', 'card'].includes(page.root.kind);
  const rows = scrolls ? rowsOf(body) : ROWS_ON_A_SCREEN - 1;
  const tabs = scene.node.tabs ? [tabBar(scene, page, index)] : [];
  const spare = scrolls ? ROWS_ON_A_SCREEN - rows - tabs.length : 0;
  const pieces = [...tabs, body, ...(spare > 0 ? [gap()] : [])];
  const weights = [...tabs.map(() => 1), rows, ...(spare > 0 ? [spare] : [])];
  const rowHeight = Math.ceil(Math.max(width, screenHeight) / ROWS_ON_A_SCREEN);
  const needed = Math.max(ROWS_ON_A_SCREEN, rows + tabs.length) * rowHeight;
  const overflows = scrolls && (spare < 0 || width > screenHeight);
  return {
    id: page.id,
    height: page.height ?? (overflows && scene.node.height === undefined ? needed : undefined),
    root: pieces.length > 1 ? divide('column', pieces, weights) : body,
  };
}

export function layoutOnTau(scene: Scene): LayoutTree {
  scene.actions = undefined;
  for (const root of scene.roots) makeFaces(scene, root, true);
  const pages = scene.node.pages.map((page, index) => pageOnTau(scene, page, index));
  return { ...scene.node, version: Math.min(scene.peer.device.version, TAU_VERSION), pages };
}

const SETTABLE = new Set(['note', 'value', 'enabled', 'image']);
const UNSEEN = new Set(['children', 'tone', 'color', 'size', 'align', 'holdable']);

/** Brings `shown` up to `wanted` and lists the packets for that. False if packets cannot do it. */
function patch(shown: LayoutNode, wanted: LayoutNode, packets: ServerPacket[]): boolean {
  if (shown === wanted) return true;
  if (shown.kind !== wanted.kind || shown.id !== wanted.id) return false;
  const [before, after] = [propsOf(shown), propsOf(wanted)];
  for (const name in { ...before, ...after }) {
    if (UNSEEN.has(name) || same(before[name], after[name])) continue;
    const packet = SETTABLE.has(name) && tauPacketFor(wanted, name);
    if (!packet) return false;
    before[name] = after[name];
    packets.push(packet);
  }
  const [old = [], fresh = []] = [shown.children, wanted.children];
  return (
    old.length === fresh.length &&
    old.every((child, at) => patch(child, fresh[at] ?? child, packets))
  );
}

/** The piece of a cell's face that has this id. */
export function findPart(face: LayoutNode | undefined, id: string): LayoutNode | undefined {
  if (!face || face.id === id) return face;
  return face.children?.map((child) => findPart(child, id)).find(Boolean);
}

/** The packets that show a changed prop, or undefined if only a new layout can. */
export function changesOnTau(scene: Scene, cell: Cell, name: string): ServerPacket[] | undefined {
  const { face, node, element } = cell;
  if (name === 'visible') return cell.parent && !cell.parent.face ? [] : undefined;
  if (!face) return [];
  if (name === 'note' && !element.widget.standIn && 'note' in face && 'note' in node) {
    face.note = node.note;
    return [{ type: 'SetNote', id: node.id, note: node.note ?? '' }];
  }
  // The slot knows that the client lacks the value, whatever the face says.
  const field = name === 'value' ? findPart(face, node.id) : undefined;
  if (field && isInput(field)) propsOf(field).value = undefined;

  const packets: ServerPacket[] = [];
  if (!patch(face, makeFace(scene, cell), packets)) return undefined;
  return name === 'image' && packets.length > 0 && !hasReferences(scene.peer) ? undefined : packets;
}
