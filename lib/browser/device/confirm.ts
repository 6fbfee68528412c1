// Questions from the program, one at a time, in a modal dialog.
import type { Screen } from '../../client/screen';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { h, setAttribute, uniqueId } from '../rendering/dom';
import { onTap } from '../input/gestures';
import { openModal } from '../shell/modal';

type Question = ServerPacketOf<'Confirm'>;

export interface Questions {
  ask(question: Question): void;
  withdraw(id: string): void;
  /** The server asks again for what it still wants to know. */
  forget(): void;
}

export function createQuestions(send: Screen['send']): Questions {
  const queue: Question[] = [];
  let close: (() => void) | undefined;

  function dismiss(): void {
    close?.();
    close = undefined;
  }

  function showNext(): void {
    const [question] = queue;
    if (!question || close) return;
    const answer = (yes: boolean) => (): void => {
      if (queue[0] !== question) return;
      send({ type: 'Answer', id: question.id, yes });
      queue.shift();
      dismiss();
      showNext();
    };
    const text = h('p', { id: uniqueId() }, question.note);
    const [agree, decline] = [
      h('button.face', {}, question.yes),
      h('button.face', {}, question.no),
    ];
    onTap(agree, answer(true));
    onTap(decline, answer(false));
    setAttribute(agree, 'data-tone', question.tone);
    const choices = h('div', {}, decline, agree);
    const dialog = h('dialog.question', { role: 'alertdialog' }, text, choices);
    setAttribute(dialog, 'aria-labelledby', text.id);
    close = openModal(dialog, answer(false), decline);
  }

  return {
    ask(question) {
      if (!queue.some(({ id }) => id === question.id)) queue.push(question);
      showNext();
    },
    withdraw(id) {
      const at = queue.findIndex((question) => question.id === id);
      if (at >= 0) queue.splice(at, 1);
      if (at === 0) dismiss();
      showNext();
    },
    forget() {
      queue.length = 0;
      dismiss();
    },
  };
}
