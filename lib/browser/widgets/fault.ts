// The line under an input that says what is wrong with it.
import { translate } from '../../protocol/language';
import type { InputNode } from '../../protocol/nodes';
import { h, setAttribute, setChildren, setText, uniqueId } from '../rendering/dom';

/** Ties the line to a control, so that a screen reader reads them together. */
export function createFault(control: HTMLElement): {
  el: HTMLElement;
  show: (message?: string) => void;
} {
  const el = h('p.fault', { id: uniqueId(), ariaLive: 'polite', dir: 'auto' });
  const words = h('span');
  setAttribute(control, 'aria-describedby', el.id);
  return {
    el,
    show(message) {
      const text = translate(message);
      // A message that comes or goes must not move controls. So an input that can have one keeps a
      // line for it, and after that the room that the longest took.
      if (message !== undefined) el.classList.add('kept');
      if (el.textContent && el.textContent !== text && el.offsetHeight)
        el.style.minHeight = `${el.getBoundingClientRect().height}px`;
      setText(words, text);
      setChildren(el, text ? [words] : []);
      setAttribute(control, 'aria-invalid', message ? 'true' : undefined);
    },
  };
}

/** Takes the user to a field that holds no value. */
export function focusFaulty(field: InputNode | undefined): void {
  if (field)
    document
      .querySelector<HTMLElement>(`[data-id="${CSS.escape(field.id)}"] :is(input, textarea)`)
      ?.focus();
}
