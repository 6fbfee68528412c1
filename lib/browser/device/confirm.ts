// Questions from the program, one at a time, in a modal dialog.
import type { Screen } from '../../client/screen';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { h, setAttribute, uniqueId } from '../dom';

type Question = ServerPacketOf<'Confirm'>;

export interface Questions {
  ask(question: Question): void;
  /** The server asks again for what it still wants to know. */
  forget(): void;
}

export function createQuestions(send: Screen['send']): Questions {
  const queue: Question[] = [];
  let dialog: HTMLDialogElement | undefined;

  function dismiss(): void {
    if (dialog) dialog.onclose = null;
    dialog?.close();
    dialog?.remove();
    dialog = undefined;
  }

  function showNext(): void {
    const [question] = queue;
    if (!question || dialog) return;
    const answer = (yes: boolean) => (): void => {
      send({ type: 'Answer', id: question.id, yes });
      queue.shift();
      dismiss();
      showNext();
    };
    const text = h('p', { id: uniqueId() }, question.note);
    const agree = h('button.face', { onclick: answer(true) }, question.yes);
    const decline = h('button.face', { onclick: answer(false) }, question.no);
    setAttribute(agree, 'data-tone', question.tone);
    dialog = h(
      'dialog',
      { role: 'alertdialog', onclose: answer(false) },
      text,
      h('div', {}, decline, agree),
    );
    setAttribute(dialog, 'aria-labelledby', text.id);
    document.body.appendChild(dialog).showModal();
  }

  return {
    ask(question) {
      if (!queue.some(({ id }) => id === question.id)) queue.push(question);
      showNext();
    },
    forget() {
      queue.length = 0;
      dismiss();
    },
  };
}
