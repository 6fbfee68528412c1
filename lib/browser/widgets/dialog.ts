import { hasUnsaved, outsideForms, stateOf } from '../../client/forms';
import { say } from '../../protocol/language';
import { h, setAttribute, setText, uniqueId } from '../rendering/dom';
import { createQuestions } from '../device/confirm';
import { onTap } from '../input/gestures';
import { openModal } from '../shell/modal';
import type { Renderer } from '../rendering/widget';

export const dialog: Renderer<'dialog'> = (model) => {
  const leave = (): void => model.screen.send({ type: 'Dismiss', id: model.node.id });
  const questions = createQuestions((answer) => answer.type === 'Answer' && answer.yes && leave());
  const heading = h('h2', { id: uniqueId() });
  const closer = h('button.closer', { type: 'button', ariaLabel: say('close') });
  const holder = h('div.content.scroller');
  const el = h('dialog', {}, h('div.top', {}, heading, closer), holder);
  let close: (() => void) | undefined;
  /** The fields outside forms that the user has typed into, with the text that each had before. */
  const typedInto = new Map<HTMLInputElement, string>();
  onTap(closer, dismiss);
  holder.addEventListener('beforeinput', ({ target }) => {
    const field = target as HTMLInputElement;
    if (!field.form && !typedInto.has(field)) typedInto.set(field, field.value);
  });

  function dismiss(): void {
    const { screen, node } = model;
    const inside = outsideForms(node);
    // With no button to press, what was typed has taken effect already.
    const isTyped =
      inside.some(({ kind }) => kind === 'button') &&
      [...typedInto].some(
        ([{ isConnected, value }, before]) => isConnected && value && value !== before,
      );
    if (!isTyped && !hasUnsaved(screen, node)) return leave();
    const isSaving = inside.some(
      (each) => each.kind === 'form' && stateOf(screen, each) === 'saving',
    );
    const [note, yes] = isSaving
      ? [say('askToLeaveSaving'), say('close')]
      : [say('askToDiscard'), say('discard')];
    questions.ask({ type: 'Confirm', id: node.id, note, yes, no: say('keepOpen'), tone: 'danger' });
  }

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
    destroy() {
      questions.forget();
      close?.();
    },
  };
};
