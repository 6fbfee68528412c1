// Makes the widget for a node or, if that cannot be done, a box that says so.
import { say } from '../../protocol/language';
import { h, setText } from './dom';
import { reportFault } from '../link/state';
import type { Model, Widget } from './widget';
import { entryOf } from '../widgets';

/** `replace` is called when a widget that only stands in can give way to the real one. */
export function createWidget(model: Model, replace: () => void): Widget {
  const { node } = model;
  const entry = entryOf(node);
  const part = entry && 'part' in entry ? entry.part : undefined;
  const render = part ? part.state$.value.module : entry;
  try {
    if (typeof render === 'function') return render(model);
    if (!part) throw new Error('the page has no such element');
  } catch (error) {
    reportFault(node.id, `The ${node.kind} could not be shown: ${String(error)}`);
  }
  const el = h('div.missing', {}, say('partNotLoaded'));
  const coming = render ? undefined : part;
  const waiting = coming?.state$.subscribe(({ module, hasFailed }) =>
    module ? replace() : setText(el, hasFailed ? say('partNotLoaded') : ''),
  );
  // A dialog has no place in the layout.
  if (node.kind === 'dialog') document.querySelector('.toasts')?.append(el);
  return {
    el,
    standsIn: true,
    update() {},
    destroy() {
      waiting?.unsubscribe();
      el.remove();
    },
  };
}
