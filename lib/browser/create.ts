// Makes the widget for a node or, if that cannot be done, a box that says so.
import { h, setText } from './dom';
import type { Model, Widget } from './widget';
import { entryOf } from './widgets';

const CANNOT_SHOW = 'This part could not be loaded.';

const standIn = (text?: string): Widget => ({ el: h('div.missing', {}, text ?? ''), update() {} });

/** `replace` is called when a widget that only stands in can give way to the real one. */
export function createWidget(model: Model, replace: () => void): Widget {
  const { node, screen } = model;
  const entry = entryOf(node);
  const part = entry && 'part' in entry ? entry.part : undefined;
  const render = part ? part.state$.value.module : entry;
  if (part && !render) {
    const widget = standIn();
    const waiting = part.state$.subscribe(({ module, fault }) =>
      module ? replace() : setText(widget.el, fault && CANNOT_SHOW),
    );
    void part.load(node.id);
    return { ...widget, destroy: () => waiting.unsubscribe() };
  }
  try {
    if (typeof render !== 'function') throw new Error('the page has no such element');
    return render(model);
  } catch (error) {
    const message = `The ${node.kind} could not be shown: ${String(error)}`;
    screen.send({ type: 'ServerRequestProcessingError', id: node.id, message });
    return standIn(CANNOT_SHOW);
  }
}
