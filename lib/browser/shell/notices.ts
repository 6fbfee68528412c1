// What floats over the layout: the state of the link, and toasts.
import type { Status } from '../../client/session';
import { say, translate } from '../../protocol/language';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { MAX_TIMER_MS } from '../../protocol/timing';
import { h, setAttribute } from '../rendering/dom';

const link = h('div.link', { role: 'status' });
export const toasts = h('div.toasts', { role: 'status', ariaAtomic: 'false' });
export const notices = [link, toasts];

const MAX_TOASTS = 4;

export function showStatus(
  { state, message }: Status,
  hasConnected: boolean,
  isStalled: boolean,
  reconnect: () => void,
): void {
  const text = h('span', {}, translate(message) || say(hasConnected ? 'offline' : 'connecting'));
  const content = {
    // The page comes back by itself after a goodbye too, but that is nothing to wait for.
    away: message ? [text] : [h('i.spinner'), text],
    stay: [text, h('button', { onclick: reconnect }, say('reconnect'))],
  };
  const stalled = state === 'online' &&
    isStalled && [h('i.spinner'), h('span', {}, say('stalled'))];
  const shown = state === 'away' || state === 'stay' ? content[state] : stalled;
  const notice = shown ? h('div.notice', {}, ...shown) : '';
  // Each failed attempt repeats the status, which must not be announced or animated again.
  if (link.textContent !== (notice && notice.textContent)) link.replaceChildren(notice);
}

export function showToast({
  note,
  tone,
  durationMs = 4000,
}: Partial<ServerPacketOf<'Toast'>>): void {
  const toast = h('div.notice.toast', {}, note ?? '');
  setAttribute(toast, 'data-tone', tone);
  toasts.append(toast);
  const all = toasts.querySelectorAll('.toast');
  if (all.length > MAX_TOASTS) all[0]?.remove();
  setTimeout(() => toast.remove(), Math.min(durationMs, MAX_TIMER_MS));
}
