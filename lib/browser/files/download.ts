// Has the browser save what the program offers. It streams to disk, past the page.
import { skip, Subscription } from 'rxjs';
import type { TransferPacket } from '../../client/apply';
import type { Screen } from '../../client/screen';
import { say, translate } from '../../protocol/language';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { h } from '../rendering/dom';
import { ended$, linkState$, reportFault } from '../link/state';
import { showToast, toasts } from '../shell/notices';
import { createMeter } from './meter';
import { cancel, newsOf, packets$, randomName, url } from './transfers';

const COOKIE_SECONDS = 600;

/** By transfer, the name of the cookie that holds its ticket. The server repeats its offers. */
const cookies = new Map<string, string>();
const showing = new Map<string, Subscription>();

/** A link can carry no header, and the ticket must stay out of addresses, which are kept and logged. */
function setCookie(name: string, ticket = ''): void {
  const scope = `path=${new URL(url).pathname};samesite=strict`;
  const secure = location.protocol === 'https:' ? ';secure' : '';
  document.cookie = `tau-${name}=${ticket};max-age=${ticket ? COOKIE_SECONDS : 0};${scope}${secure}`;
}

function forget(transfer: string): void {
  const cookie = cookies.get(transfer);
  if (cookie) setCookie(cookie);
  cookies.delete(transfer);
  showing.get(transfer)?.unsubscribe();
}

ended$.subscribe(() => [...cookies.keys()].forEach(forget));

const showFailure = (name: string, reason: string): void =>
  showToast({
    note: say('fileNotSaved', { name, reason: translate(reason) }),
    tone: 'danger',
    durationMs: 8000,
  });

function offer(packet: ServerPacketOf<'Download'>, send: Screen['send']): void {
  const { transfer, name, size, ticket } = packet;
  if (ticket && !navigator.cookieEnabled) {
    reportFault('', 'A download needs cookies, which this browser blocks');
    showFailure(name, say('allowCookies'));
    return cancel(send, transfer);
  }
  const isNew = !cookies.has(transfer);
  const cookie = cookies.get(transfer) ?? randomName();
  cookies.set(transfer, cookie);
  showing.get(transfer)?.unsubscribe();

  const meter = createMeter(name, size, () => {
    shown.unsubscribe();
    cancel(send, transfer);
  });
  // A browser may hold back a download that no tap has asked for. Then the user can tap this.
  const save = h(
    'a.save',
    { href: `${url}?tau-cookie=${cookie}`, download: name },
    say('saveFile'),
  );
  const notice = h('div.notice.download', {}, meter.el);
  const shown = new Subscription(() => (notice.remove(), showing.delete(transfer)));
  showing.set(transfer, shown);
  shown.add(
    newsOf(transfer, 'TransferProgress').subscribe(
      ({ bytes }) => (save.remove(), meter.show(bytes)),
    ),
  );
  shown.add(
    newsOf(transfer, 'TransferEnded').subscribe(
      ({ failure }) => failure && showFailure(name, failure),
    ),
  );
  // Its end may be missed while the link is down. If it goes on, the server says so again.
  shown.add(linkState$.pipe(skip(1)).subscribe(() => shown.unsubscribe()));
  toasts.append(notice);
  if (!ticket) return;
  setCookie(cookie, ticket);
  // While it is not in the page, so that this click is not taken for the user's.
  if (isNew) save.click();
  meter.el.lastChild?.before(save);
}

/** Takes each packet about a transfer, in either direction. */
export function receive(packet: TransferPacket, send: Screen['send']): void {
  if (packet.type === 'Download') offer(packet, send);
  packets$.next(packet);
  if (packet.type === 'TransferEnded') forget(packet.transfer);
}
