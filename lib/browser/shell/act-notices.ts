// Tells the user what has become of their acts: which wait, which did not count, and which drafts remain.
import { findInput, type Notice, type Screen } from '../../client/screen';
import { say } from '../../protocol/language';
import type { LayoutNode } from '../../protocol/nodes';
import { createPart } from '../loading/parts';
import { setAttribute } from '../rendering/dom';
import { showToast, toasts } from './notices';

/** It is needed only while the link works. */
const drafts = createPart(() => import('./drafts.js'));

const WORDS = {
  late: 'actLate',
  stalled: 'actNotSent',
  unsure: 'actUnsure',
  refused: 'actRefused',
  error: 'actFailed',
} as const;

export function showMark(el: HTMLElement, screen: Screen, { id }: LayoutNode): void {
  const isKept = screen.drafts.get(id)?.isKept;
  const mark = isKept ? 'kept' : screen.waiting.has(id) ? 'waiting' : undefined;
  if (mark === el.dataset.mark) return;
  const input = [mark, el.dataset.mark].includes('kept') && findInput(screen, id);
  setAttribute(el, 'data-mark', mark);
  if (input) void drafts.load().then(({ showDraft }) => showDraft(el, screen, input));
}

export function showNotice(notice: Notice): void {
  const { why, note } = notice;
  if (why === 'lost') return void drafts.load().then(({ showLost }) => showLost(notice));
  const text = note ? `${note}: ${say(WORDS[why])}` : say(WORDS[why]);
  // A drag is many acts, and is told of once.
  if (![...toasts.children].some(({ textContent }) => textContent === text))
    showToast({ note: text, tone: 'danger' });
}
