import { edit } from '../../client/edits';
import { h, setAttribute } from '../dom';
import { setFittedText } from '../fit';
import { type Renderer, spokenName } from '../widget';

export const checkbox: Renderer<'checkbox' | 'toggle'> = (model) => {
  const input = h('input', {
    type: 'checkbox',
    role: model.node.kind === 'toggle' ? 'switch' : null,
  });
  const text = h('span.fitted');
  input.onchange = () => edit(model.screen, model.node, input.checked);
  return {
    el: h('div', {}, h('label.tile', {}, input, text)),
    update() {
      const { node } = model;
      setFittedText(text, node.note);
      setAttribute(input, 'aria-label', node.note ? undefined : spokenName(node));
      input.checked = node.value;
      input.disabled = !node.enabled;
    },
  };
};
