import './field.css';
import './select.css';
import { edit } from '../../client/edits';
import { same } from '../../protocol/values';
import { h, setAttribute } from '../rendering/dom';
import { createFault } from './fault';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

export const select: Renderer<'select'> = (model) => {
  const input = h('select');
  const caption = createCaption();
  const fault = createFault(input);
  let listed: typeof model.node.options = [];
  input.onchange = () => {
    const chosen = listed[input.selectedIndex];
    if (chosen) edit(model.screen, model.node, chosen.value);
  };
  return {
    el: h('div.field', {}, h('label', {}, caption.el, h('span.dropdown', {}, input)), fault.el),
    update() {
      const { node } = model;
      caption.show(node.note);
      setAttribute(input, 'aria-label', spokenName(node));
      input.disabled = !node.enabled;
      // Making the options anew would close the list while someone is choosing from it.
      if (!same(listed, node.options))
        input.replaceChildren(
          ...node.options.map(({ note, value }) => h('option', { value: String(value) }, note)),
        );
      listed = node.options;
      input.selectedIndex = listed.findIndex(({ value }) => value === node.value);
      fault.show(node.error);
    },
  };
};
