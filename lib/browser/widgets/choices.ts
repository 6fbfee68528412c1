// A select that shows all its options at once: as buttons, or as boxes to tick.
import './checkbox.css';
import './choices.css';
import { edit } from '../../client/edits';
import { isChosen, type Option, toggled } from '../../protocol/options';
import { h, setAttribute, setChildren, setText, uniqueId } from '../rendering/dom';
import { createFault } from './fault';
import { onTap } from '../input/gestures';
import { changeMeaning } from '../input/places';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

interface Choice {
  readonly el: HTMLElement;
  readonly input: HTMLInputElement;
  readonly text: HTMLElement;
}

export const choices: Renderer<'select'> = (model) => {
  const name = uniqueId();
  const caption = createCaption();
  const group = h('div');
  const fault = createFault(group);
  let shown = new Map<Option, Choice>();

  function choose(option: Option): void {
    const { screen, node } = model;
    if (node.multiple) edit(screen, node, toggled(node, option));
    else if (!isChosen(node, option)) edit(screen, node, option);
    update(true);
  }

  function createChoice(option: Option): Choice {
    const input = h('input', { name });
    const text = h('span', { dir: 'auto' });
    const el = h('label.tile', {}, input, text);
    onTap(
      el,
      () => (input.focus({ preventScroll: true }), choose(option)),
      () => model.node.enabled,
    );
    return { el, input, text };
  }

  function update(isOwnEdit = false): void {
    const { node } = model;
    caption.show(node.note);
    group.className = node.look === 'buttons' ? 'segments' : 'checkbox';
    setAttribute(group, 'role', node.multiple ? 'group' : 'radiogroup');
    setAttribute(group, 'aria-label', spokenName(node));
    shown = new Map(
      node.options.map(({ value, note }) => {
        const choice = shown.get(value) ?? createChoice(value);
        setText(choice.text, note);
        setAttribute(choice.input, 'type', node.multiple ? 'checkbox' : 'radio');
        if (node.multiple && !isOwnEdit && choice.input.checked !== isChosen(node, value))
          changeMeaning(choice.el);
        choice.input.checked = isChosen(node, value);
        choice.input.disabled = !node.enabled;
        return [value, choice];
      }),
    );
    setChildren(
      group,
      [...shown.values()].map(({ el }) => el),
    );
    fault.show(node.error);
  }

  return { el: h('div.choices', {}, caption.el, group, fault.el), update: () => update() };
};
