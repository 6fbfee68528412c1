import { h, setText, setVariable } from '../rendering/dom';
import { setFittedText } from '../rendering/fit';
import { createIcon } from './icon';
import type { Renderer } from '../rendering/widget';

export const label: Renderer<'label'> = (model) => {
  const el = h('div');
  // A page may have thousands of labels, so each is one element until it needs more.
  let text: HTMLElement = el;
  let icon: ReturnType<typeof createIcon> | undefined;
  return {
    el,
    update() {
      const { node } = model;
      // A share of the room may be narrower than a word.
      const isFitted = !el.classList.contains('flow');
      if (!icon && (node.icon ?? node.lines) !== undefined) {
        icon = createIcon(model.screen);
        text = h('span.words');
        el.replaceChildren(h('span.phrase', { dir: 'auto' }, icon.el, text));
      } else if (isFitted && text === el) el.replaceChildren((text = h('span')));
      (isFitted ? setFittedText : setText)(text, node.note);
      if (text !== el) text.classList.toggle('fitted', isFitted);
      if (!icon) return;
      icon.show(node.icon);
      setVariable(text, 'lines', node.lines);
    },
  };
};
