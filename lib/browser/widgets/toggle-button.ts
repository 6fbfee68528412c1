// A toggle that looks like a button, and stays pressed in while it is on.
import './toggle-button.css';
import { edit } from '../../client/edits';
import { h, setAttribute } from '../rendering/dom';
import { createFault } from './fault';
import { setFittedText } from '../rendering/fit';
import { onTap } from '../input/gestures';
import { changeMeaning } from '../input/places';
import { createIcon } from './icon';
import { type Renderer, spokenName } from '../rendering/widget';

export const toggleButton: Renderer<'toggle'> = (model) => {
  const [icon, text] = [createIcon(model.screen), h('span.fitted')];
  const face = h('button.face', { type: 'button' }, icon.el, text);
  const fault = createFault(face);
  const el = h('div.button', {}, face, fault.el);
  let isOn = model.node.value;

  function update(): void {
    const { node } = model;
    const hasIcon = node.icon !== undefined;
    setFittedText(text, node.note);
    icon.show(node.icon);
    face.disabled = !node.enabled;
    setAttribute(face, 'aria-label', node.note ? undefined : spokenName(node));
    if (isOn !== node.value) changeMeaning(face);
    isOn = node.value;
    setAttribute(face, 'aria-pressed', String(node.value));
    setAttribute(face, 'title', hasIcon ? node.note : undefined);
    setAttribute(el, 'data-icon', hasIcon ? String(node.iconOnly ?? 'auto') : undefined);
    fault.show(node.error);
  }
  function flip(): void {
    face.focus({ preventScroll: true });
    edit(model.screen, model.node, (isOn = !model.node.value));
    update();
  }
  return { el, update, destroy: onTap(face, flip, () => model.node.enabled) };
};
