// Keeps a widget for each node. A new layout takes over the widgets that it can, and with them
// the focus, the caret and the scroll.
import type { Screen } from '../client/screen';
import type { LayoutNode } from '../protocol/nodes';
import { createWidget } from './create';
import { setAttribute, setChildren } from './dom';
import { applyCommon, COMMON_PROPS } from './look';
import { catchUp, pace } from './pacer';
import { hasOwnId, type Model, type Widget } from './widget';

interface Mounted {
  readonly model: Model;
  readonly widget: Widget;
}

export interface Stage {
  /** Gives the element of each root. A root's key says which of the last layout's it replaces. */
  render(roots: readonly (readonly [key: string, root: LayoutNode])[]): HTMLElement[];
  change(node: LayoutNode, name: string, added?: number, dropped?: number): void;
  boxOf(node: LayoutNode): DOMRect;
}

/** The containers whose children keep their natural heights. */
const FLOWING = new Set(['stack', 'grid', 'card']);

/** What a program may change hundreds of, many times a second. */
const PACED = new Set(['label', 'readout', 'progress']);

export function createStage(screen: () => Screen): Stage {
  let byKey = new Map<string, Mounted>();
  const byNode = new Map<LayoutNode, Widget>();

  function create(node: LayoutNode): Mounted {
    const model: Model = { screen: screen(), node, parent: undefined };
    const widget = createWidget(model, () => {
      for (const [key, each] of byKey) if (each.model === model) byKey.delete(key);
      widget.destroy?.();
      screen().display.layout();
    });
    widget.el.classList.add('element', node.kind);
    return { model, widget };
  }

  function mount(
    node: LayoutNode,
    path: string,
    spare: Map<string, Mounted>,
    flows: boolean,
    parent?: Widget,
  ): HTMLElement {
    const kind = 'multiline' in node && node.multiline ? 'textArea' : node.kind;
    const named = `${kind};${node.id}`;
    const key = hasOwnId(node) && !byKey.has(named) ? named : `${path};${kind}`;
    const mounted = spare.get(key) ?? create(node);
    const { model, widget } = mounted;
    spare.delete(key);
    byKey.set(key, mounted);
    byNode.set(node, widget);
    Object.assign(model, { node, parent });
    setAttribute(widget.el, 'data-id', node.id || undefined);
    widget.el.classList.toggle('flow', flows);
    applyCommon(widget.el, node);
    const children = node.children?.map((child, at) =>
      mount(child, `${key}/${at}`, spare, flows || FLOWING.has(node.kind), widget),
    );
    if (widget.holder) setChildren(widget.holder, children ?? []);
    widget.update();
    return widget.el;
  }

  return {
    render(roots) {
      catchUp();
      const spare = byKey;
      byKey = new Map();
      byNode.clear();
      // A stack at the root leaves the scrolling to its page.
      const elements = roots.map(([key, root]) => mount(root, key, spare, root.kind === 'stack'));
      for (const { widget } of spare.values()) widget.destroy?.();
      return elements;
    },
    change(node, name, added, dropped) {
      const widget = byNode.get(node);
      if (widget && COMMON_PROPS.has(name)) applyCommon(widget.el, node);
      if (widget && PACED.has(node.kind)) pace(widget);
      else widget?.update(name, added, dropped);
    },
    boxOf(node) {
      catchUp();
      return byNode.get(node)?.el.getBoundingClientRect() ?? new DOMRect();
    },
  };
}
