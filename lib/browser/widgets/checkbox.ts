import './checkbox.css';
import { edit } from '../../client/edits';
import { h, setAttribute } from '../rendering/dom';
import { createFault } from './fault';
import { setFittedText } from '../rendering/fit';
import { onTap } from '../input/gestures';
import { changeMeaning } from '../input/places';
import { createIcon } from './icon';
import { type Renderer, spokenName } from '../rendering/widget';

export const checkbox: Renderer<'checkbox' | 'toggle'> = (model) => {
  const input = h('input', {
    type: 'checkbox',
    role: model.node.kind === 'toggle' ? 'switch' : null,
  });
  const text = h('span.fitted');
  const tile = h('label.tile', {}, input, text);
  const fault = createFault(input);
  let icon: ReturnType<typeof createIcon> | undefined;
  function flip(): void {
    input.focus({ preventScroll: true });
    edit(model.screen, model.node, (input.checked = !model.node.value));
  }
  return {
    el: h('div', {}, tile, fault.el),
    update() {
      const { node } = model;
      setFittedText(text, node.note);
      setAttribute(input, 'aria-label', node.note ? undefined : spokenName(node));
      const picture = 'icon' in node ? node.icon : undefined;
      if (picture !== undefined && !icon) text.before((icon = createIcon(model.screen)).el);
      icon?.show(picture);
      if (input.checked !== node.value) changeMeaning(tile);
      input.checked = node.value;
      input.disabled = !node.enabled;
      fault.show(node.error);
    },
    destroy: onTap(tile, flip, () => model.node.enabled),
  };
};
