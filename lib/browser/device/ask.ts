import { say } from '../../protocol/language';
import { h } from '../rendering/dom';
import { ended$ } from '../link/state';
import { toasts } from '../shell/notices';

const asking = new Map<string, Promise<boolean>>();

/**
 * Some permissions may be asked for only during a click, so `request` is called in one. If the
 * connection ends first, the question goes and is never answered.
 */
export function askForTap(question: string, request: () => Promise<boolean>): Promise<boolean> {
  const answer =
    asking.get(question) ??
    new Promise<boolean>((resolve) => {
      const choice = (note: string, decide: () => Promise<boolean> | boolean): HTMLElement =>
        h('button', { onclick: () => (open.unsubscribe(), resolve(decide())) }, note);
      const notice = h(
        'div.notice',
        {},
        h('span', {}, question),
        choice(say('deny'), () => false),
        choice(say('allow'), () => request().catch(() => false)),
      );
      const open = ended$.subscribe(() => open.unsubscribe());
      open.add(() => (notice.remove(), asking.delete(question)));
      toasts.append(notice);
    });
  asking.set(question, answer);
  return answer;
}
