// Keeps a widget for each node. A new layout takes over the widgets that it can, and with them
// the focus, the caret and the scroll.
import type { Screen } from '../../client/screen';
import type { LayoutNode } from '../../protocol/nodes';
import { isInput, propsOf } from '../../protocol/tree';
import type { Place } from '../lists/changes';
import { showMark } from '../shell/act-notices';
import { createWidget } from './create';
import { setAttribute, setChildren } from './dom';
import { applyCommon, COMMON_PROPS } from './look';
import { boxesIn, boxesOf, hostOf, isBoxless, keyOf, type Mounted, sparesOf } from './mounted';
import { nameFromRow } from './naming';
import { catchUp, pace } from './pacer';
import type { Model } from './widget';
import { changes, entryOf, partOf } from '../widgets';

export interface Stage {
  /** Shows each root in its holder. A root's key says which of the last layout's it replaces. */
  render(roots: readonly (readonly [key: string, root: LayoutNode, holder: HTMLElement])[]): void;
  change(node: LayoutNode, name: string, added?: number, dropped?: number): void;
  /** Shows a node's other children or, without a node, the other dialogs. */
  children(node: LayoutNode | undefined): void;
  boxOf(node: LayoutNode): DOMRect;
}

/** The containers whose children keep their natural heights. */
const FLOWING = /^(stack|list|table|form|grid|card|dialog|item|menu)$/;
/** Those that, at the root, leave the scrolling to their page. */
const LONG = /^(stack|list|table|form|item)$/;
/** What a program may change hundreds of, many times a second. */
const PACED = new Set(['label', 'readout', 'gauge', 'progress', 'tableCell']);

/** Past so many rows, a browser that can is told to skip those that are out of sight. */
const MANY = 150;

/** The top of a tree, which has a place for children but no node. */
const topOf = (holder?: HTMLElement): Mounted => ({
  widget: holder && { el: holder, holder, update() {} },
  children: [],
});

const placeOf = ({ node }: Mounted): Place =>
  (node?.kind === 'list' && changes.state$.value.module?.placeRows) || setChildren;

function nameInput({ node, widget }: Mounted): void {
  if (!node || !widget || !isInput(node) || node.kind === 'state') return;
  const { note, placeholder } = propsOf(node);
  queueMicrotask(() => nameFromRow(widget.el, Boolean(note || placeholder)));
}

export function createStage(screen: () => Screen): Stage {
  const byNode = new Map<LayoutNode, Mounted>();
  const dialogs = topOf();
  let pages = new Map<string, Mounted>();

  function arrange(host: Mounted, place = placeOf(host)): void {
    const { widget } = host;
    const boxes = boxesIn(host);
    if (!widget?.holder) return;
    widget.holder.classList.toggle('many', boxes.length > MANY);
    const rows = widget.divert?.(boxes) ?? boxes;
    if (!changes.state$.value.module?.placeWindow(host, place)) place(widget.holder, rows);
  }

  function mount(
    node: LayoutNode,
    parent: Mounted,
    path = '',
    spare?: Map<string, Mounted>,
  ): Mounted {
    const host = hostOf(parent);
    const flows = host.node ? host.flows || FLOWING.test(host.node.kind) : LONG.test(node.kind);
    const mounted: Mounted = { node, parent, flows, children: [] };
    const key = spare && keyOf(node, path);
    byNode.set(node, mounted);
    void partOf(node)?.load(node.id);
    if (!isBoxless(node, host)) {
      const old = key === undefined ? undefined : spare?.get(key);
      const isReused = old?.node && old.widget && entryOf(old.node) === entryOf(node);
      const model: Model = (isReused && old.model) || { screen: screen(), node, parent: undefined };
      Object.assign(model, { node, parent: host.node && host.widget });
      const widget = (isReused && old.widget) || createWidget(model, () => remount(mounted));
      if (isReused) old.widget = undefined;
      Object.assign(mounted, { model, widget });
      widget.el.classList.add('element', node.kind);
      widget.el.classList.toggle('flow', flows);
      setAttribute(widget.el, 'data-id', node.id || undefined);
      applyCommon(widget.el, node);
      showMark(widget.el, model.screen, node);
    }
    if (node.children && !mounted.widget?.standsIn)
      mounted.children = node.children.map((child, at) =>
        mount(child, mounted, `${key ?? path}/${at}`, spare),
      );
    if (mounted.widget?.holder) arrange(mounted);
    mounted.widget?.update();
    nameInput(mounted);
    return mounted;
  }

  function unmount({ node, widget, children }: Mounted): void {
    if (node) byNode.delete(node);
    children.forEach(unmount);
    widget?.destroy?.();
  }

  function rearrange(mounted: Mounted): void {
    const host = hostOf(mounted);
    // A page's children come with the page, and do not glide in.
    const rearranging = mounted.node?.kind === 'page' ? undefined : changes.state$.value.module;
    arrange(host, mounted.node?.kind === 'list' ? rearranging?.moveRows : rearranging?.swapParts);
    host.widget?.update('children');
  }

  function showChildren(parent: Mounted, nodes: readonly LayoutNode[] = []): void {
    const staying = new Set<LayoutNode | undefined>(nodes);
    for (const child of parent.children) if (!staying.has(child.node)) unmount(child);
    parent.children = nodes.map((node) => byNode.get(node) ?? mount(node, parent));
    rearrange(parent);
  }

  /** The code for a widget has arrived. */
  function remount(old: Mounted): void {
    const { node, parent } = old;
    if (!node || !parent) return;
    unmount(old);
    parent.children = parent.children.map((child) => (child === old ? mount(node, parent) : child));
    rearrange(parent);
  }

  // The code for windows may come after their rows.
  changes.state$.subscribe(() =>
    byNode.forEach((mounted, node) => 'window' in node && rearrange(mounted)),
  );

  return {
    render(roots) {
      catchUp();
      const before = pages;
      const spare = sparesOf(before);
      pages = new Map();
      for (const [key, root, holder] of roots) {
        const top = topOf(holder);
        pages.set(key, top);
        top.children = [mount(root, top, key, spare)];
        arrange(top);
      }
      before.forEach(unmount);
    },
    change(node, name, added, dropped) {
      const mounted = byNode.get(node);
      const widget = mounted?.widget;
      if (name === 'mark') return widget && showMark(widget.el, screen(), node);
      if (!widget) return mounted && rearrange(mounted);
      if (COMMON_PROPS.has(name)) applyCommon(widget.el, node);
      if (name === 'empty' || name === 'leftOut') arrange(mounted);
      if (name === 'note') nameInput(mounted);
      if (PACED.has(node.kind)) pace(widget);
      else widget.update(name, added, dropped);
    },
    children(node) {
      const parent = node ? byNode.get(node) : dialogs;
      if (parent && !parent.widget?.standsIn)
        showChildren(parent, node ? node.children : screen().dialogs);
    },
    boxOf(node) {
      catchUp();
      const mounted = byNode.get(node);
      const boxes = boxesOf(mounted ? [mounted] : []);
      const [first, last] = [boxes[0], boxes.at(-1)].map((box) => box?.getBoundingClientRect());
      if (!first || !last) return new DOMRect();
      const width = Math.max(first.right, last.right) - first.x;
      return new DOMRect(first.x, first.y, width, last.bottom - first.y);
    },
  };
}
