// Notices about what the user entered: a draft that was not sent, and one that has lost its input.
import './drafts.css';
import { pressEnter } from '../../client/clicks';
import { discard, edit } from '../../client/edits';
import { enclosing, findInput, type Notice, type Screen } from '../../client/screen';
import { say } from '../../protocol/language';
import type { InputNode } from '../../protocol/nodes';
import { onTap } from '../input/gestures';
import { h, setAttribute } from '../rendering/dom';
import { toasts } from './notices';

const shown = new Map<string, HTMLElement>();

function button(note: string, act: () => void): HTMLElement {
  const el = h('button', {}, note);
  onTap(el, act);
  return el;
}

function send(screen: Screen, node: InputNode): void {
  if (node.kind === 'textInput' && node.submits) pressEnter(screen, node);
  else edit(screen, node, node.value);
}

/** Shows or ends the notice of an input's draft. A form has its own Save and Revert, and needs none. */
export function showDraft(el: HTMLElement, screen: Screen, node: InputNode): void {
  const { id } = node;
  const isKept = (): boolean => screen.drafts.get(id)?.isKept === true;
  const isInForm = enclosing(screen, node, 'form') !== undefined;
  const word = say(isInForm || !node.notify ? 'draftNotSaved' : 'draftNotSent');
  setAttribute(el, 'data-draft', isKept() ? word : undefined);
  shown.get(id)?.remove();
  shown.delete(id);
  if (!isKept() || isInForm || !node.notify) return;
  const withInput = (act: typeof send) => (): void => {
    const input = findInput(screen, id);
    if (input && isKept()) act(screen, input);
    notice.remove();
  };
  const text = h(
    'span',
    { dir: 'auto' },
    'note' in node && node.note ? `${node.note}: ${word}` : word,
  );
  const choices = [
    button(say('discard'), withInput(discard)),
    button(say('send'), withInput(send)),
  ];
  const notice = h('div.notice.draft', {}, text, ...choices);
  shown.set(id, toasts.appendChild(notice));
  // Its input may leave, or the connection end, with the draft still in it.
  const watching = setInterval(() => {
    if (!isKept()) notice.remove();
    if (!notice.isConnected) clearInterval(watching);
  }, 250);
}

let lost: { el: HTMLElement; lines: HTMLElement } | undefined;

/** It stays until it is closed, so that the text can be copied. */
export function showLost({ note, value }: Notice): void {
  if (!lost?.el.isConnected) {
    const lines = h('div', { tabIndex: 0 }, h('b', {}, say('draftLost')));
    const el = h(
      'div.notice.lost',
      {},
      lines,
      button(say('close'), () => el.remove()),
    );
    lost = { el: toasts.appendChild(el), lines };
  }
  const text =
    typeof value === 'boolean'
      ? say(value ? 'on' : 'off')
      : [value]
          .flat()
          .filter((each) => typeof each !== 'object')
          .join(', ');
  const line = [note, text].filter(Boolean).join(': ');
  if (![...lost.lines.children].some(({ textContent }) => textContent === line))
    lost.lines.append(h('p', { dir: 'auto' }, line));
}
