import { say } from '../../protocol/language';
import { h, setAttribute, setText, uniqueId } from '../rendering/dom';
import { onTap } from '../input/gestures';
import { openModal } from '../shell/modal';
import type { Renderer } from '../rendering/widget';

export const dialog: Renderer<'dialog'> = (model) => {
  const dismiss = (): void => model.screen.send({ type: 'Dismiss', id: model.node.id });
  const heading = h('h2', { id: uniqueId() });
  const closer = h('button.closer', { type: 'button', ariaLabel: say('close') });
  const holder = h('div.content.scroller');
  const el = h('dialog', {}, h('div.top', {}, heading, closer), holder);
  let close: (() => void) | undefined;
  onTap(closer, dismiss);

  function leadingField(): HTMLElement | null {
    const first = holder.querySelector<HTMLElement>(':is(input, textarea, select, button):enabled');
    return first?.matches('.field :is(input, textarea)') ? first : null;
  }

  return {
    el,
    holder,
    update() {
      const { title } = model.node;
      setText(heading, title);
      heading.hidden = !title;
      setAttribute(el, 'aria-labelledby', title ? heading.id : undefined);
      setAttribute(el, 'aria-label', title ? undefined : say('dialog'));
      close ??= openModal(el, dismiss, leadingField());
    },
    destroy: () => close?.(),
  };
};
