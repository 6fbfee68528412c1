// One showing of a layout on one client: a tree of nodes that always holds the program's values.
import { isObservable, type Subject } from 'rxjs';
import { countElements, type Layout, layoutRules } from '../layout/layout';
import { rule, type Rules } from '../layout/rules';
import type { Element } from '../layout/types';
import type { LayoutNode, LayoutTree } from '../protocol/nodes';
import { propsOf } from '../protocol/tree';
import { endHold, type Hold } from './holds';
import { pastLimit } from './limits';
import type { Peer } from './peer';
import { bind, endSlot, Slot, slotOf } from './slot';
import type { Action } from './stand-ins';
import type { Size } from './view';

/** Props that a slot can keep in step: an element's, or the layout's own. */
export interface Owner {
  readonly node: LayoutNode | LayoutTree;
  slots?: Record<string, Slot>;
}

/** An element in a scene. */
export interface Cell extends Owner {
  readonly element: Element;
  readonly node: LayoutNode;
  readonly parent: Cell | undefined;
  children?: Cell[];
  clicks?: Subject<void>;
  hold?: Hold;
  pictureSize?: Subject<Size>;
  /** What a TAU client is showing for this element. */
  face?: LayoutNode;
}

export interface Scene extends Owner {
  readonly peer: Peer;
  readonly layout: Layout;
  readonly node: LayoutTree;
  roots: Cell[];
  readonly cells: Map<string, Cell>;
  readonly allSlots: Slot[];
  phase: 'mounting' | 'live' | 'ended';
  /** Pages that the server has asked for, which the client will report as switched. */
  echoes?: string[];
  /** What the pieces of stand-ins do, by their ids. */
  actions?: Map<string, Action>;
  /** How many heartbeats a TAU client has answered. */
  beats: number;
  /** The heartbeat during which it was last sent a layout in place of another. */
  repaintedAtBeat?: number;
  /** The cells that may be held. */
  holdable?: Set<Cell>;
}

export const isCell = (owner: Owner): owner is Cell => 'element' in owner;

/** Fills a node with its constants, and binds the rest. */
function mountProps(scene: Scene, owner: Owner, rules: Rules, props: Element['props']): void {
  const node = propsOf(owner.node);
  for (const name in rules) {
    const rule = rules[name];
    const prop = props[name];
    if (!rule || typeof prop === 'function') continue;
    if (prop === undefined) {
      if (rule.always) node[name] = rule.fallback;
    } else if (typeof prop === 'object' && (rule.mode === 'picture' || isObservable(prop))) {
      node[name] = rule.mode === 'list' ? [] : rule.fallback;
      new Slot(scene, owner, name, rule);
    } else {
      node[name] = prop;
    }
  }
  // Bound last, since a list needs to know its length and an input's first value its bounds.
  for (const name in owner.slots) if (name !== 'value') bind(owner.slots[name], props[name]);
  if (
    isCell(owner) &&
    owner.element.widget.initial &&
    (props.value === undefined || owner.slots?.value)
  ) {
    node.value = owner.element.widget.initial(owner.node);
  }
  bind(owner.slots?.value, props.value);
}

/** Each showing makes new ids, so a tap meant for one layout never lands on the next. */
function makeId({ peer, layout }: Scene): string {
  let id: string;
  do id = `#${++peer.serial}`;
  while (layout.ids.has(id));
  return id;
}

function mountElement(scene: Scene, element: Element, parent?: Cell): Cell {
  const { widget, props } = element;
  const node = { kind: widget.kind, id: element.id ?? '' } as LayoutNode;
  const cell: Cell = { element, node, parent, slots: undefined, face: undefined };
  mountProps(scene, cell, widget.rules, props);
  if (node.id === '' && (cell.slots || 'enabled' in node)) node.id = makeId(scene);
  if (node.id !== '') scene.cells.set(node.id, cell);
  if (element.children.length > 0) {
    cell.children = element.children.map((child) => mountElement(scene, child, cell));
    node.children = cell.children.map((child) => child.node);
  }
  return cell;
}

/** Subscribes to all that the layout binds. Nothing is sent until the scene is painted. */
export function mount(peer: Peer, layout: Layout): Scene {
  const { limits } = peer.host;
  if (countElements(layout.pages) > limits.layoutElements)
    throw pastLimit(limits, 'layoutElements');
  if (layout.pages.some(({ root }) => root.depth > limits.layoutDepth)) {
    throw pastLimit(limits, 'layoutDepth');
  }
  const node: LayoutTree = { id: layout.id, pages: [] };
  const scene: Scene = {
    peer,
    layout,
    node,
    roots: [],
    cells: new Map(),
    allSlots: [],
    phase: 'mounting',
    beats: 0,
  };
  mountProps(scene, scene, layoutRules, layout.props);
  scene.roots = layout.pages.map(({ root }) => mountElement(scene, root));
  node.pages = layout.pages.map((page, at) => ({ ...page, root: scene.roots[at]!.node }));
  return scene;
}

export const hasPage = (scene: Scene, id: unknown): boolean =>
  scene.node.pages.some((page) => page.id === id);

/** The current page is the tree's `start`, so that every repaint keeps it. */
export function pageSlot(scene: Scene): Slot {
  const isPage = rule('the id of one of its pages', (id) => hasPage(scene, id));
  const first = scene.node.pages[0]?.id;
  scene.node.start ??= first;
  return slotOf(scene, scene, 'start', { ...isPage, fallback: first });
}

/** Keeps the user on their page, unless the program has asked for a different start. */
export function keepPage(scene: Scene, previous: Scene): void {
  const current = previous.node.start ?? previous.node.pages[0]?.id;
  const { start } = scene.layout.props;
  if (start !== undefined && start !== previous.layout.props.start) return;
  const wouldShow = scene.node.start ?? scene.node.pages[0]?.id;
  if (current !== wouldShow && hasPage(scene, current)) scene.node.start = current;
}

const isVisible = (cell: Cell | undefined): boolean =>
  !cell || (cell.node.visible !== false && isVisible(cell.parent));

export const isUsable = (cell: Cell): boolean =>
  'enabled' in cell.node && cell.node.enabled === true && isVisible(cell);

export function endScene(scene: Scene): void {
  scene.phase = 'ended';
  for (const cell of scene.cells.values()) {
    if (cell.hold) endHold(cell);
    cell.clicks?.complete();
    cell.pictureSize?.complete();
  }
  scene.allSlots.forEach(endSlot);
}
