// Has the browser save what the program offers. It streams to disk, past the page.
import { Subscription } from 'rxjs';
import type { TransferPacket } from '../../client/apply';
import type { Screen } from '../../client/screen';
import { say, translate } from '../../protocol/language';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { h } from '../rendering/dom';
import { ended$, reportFault } from '../link/state';
import { toasts } from '../shell/notices';
import { createMeter } from './meter';
import { createSaver, mayBeBlocked, whyNoSaver } from './savers';
import { cancel, newsOf, packets$, showLoss } from './transfers';

type Offer = ServerPacketOf<'Download'>;

/** A download that has not begun after so long is waiting for the user. */
const BEGIN_MS = 1500;

/** By transfer, what takes the ticket of an offer that the server repeats. */
const showing = new Map<string, (ticket?: string) => void>();
/** Downloads begin one by one, since a browser may drop a request that the next one overtakes. */
let turn = Promise.resolve();

const showFailure = (name: string, reason: string): void =>
  showLoss(say('fileNotSaved', { name, reason: translate(reason) }));

/** Shows a download until it is over, and gives the function that takes its offers. */
function show({ transfer, name, size }: Offer, send: Screen['send']): (ticket?: string) => void {
  const saver = createSaver(name, () => close(true));
  const fail = (reason: string): void => showFailure(name, reason);
  const meter = createMeter(name, size, () => {
    if (!underWay.closed) cancel(send, transfer);
    close(underWay.closed);
  });
  const notice = h('div.notice.download', {}, meter.el);
  const underWay = new Subscription(() => showing.delete(transfer));
  let isStarted = false;
  let hasBegun = false;
  let nextTurn = (): void => {};

  function close(isSent: boolean): void {
    underWay.unsubscribe();
    notice.remove();
    saver.end(isSent);
  }
  function askForTap(): void {
    meter.hint(say('tapSave'));
    meter.el.lastChild?.before(saver.button);
  }
  const start = (resolve: () => void): void => {
    if (underWay.closed) return resolve();
    const late = setTimeout(() => (resolve(), askForTap()), BEGIN_MS);
    underWay.add((nextTurn = () => (clearTimeout(late), resolve())));
    saver.start();
  };

  underWay.add(
    newsOf(transfer, 'TransferProgress').subscribe(({ bytes }) => {
      hasBegun = true;
      nextTurn();
      saver.button.remove();
      meter.show(bytes);
    }),
  );
  underWay.add(
    newsOf(transfer, 'TransferEnded').subscribe(({ failure }) => {
      underWay.unsubscribe();
      if (failure) fail(failure);
      else if (saver.fetched)
        return void saver.fetched.then(
          askToShare,
          () => (fail(say('networkBrokeOff')), close(false)),
        );
      else if (mayBeBlocked(name)) return meter.end(say('keepInsecureFile'));
      close(!failure);
    }),
  );
  underWay.add(
    ended$.subscribe(() => {
      if (hasBegun) showLoss(say('fileInDoubt', { name }));
      else fail(say('connectionLost'));
      close(false);
    }),
  );
  if (mayBeBlocked(name)) send({ type: 'DownloadInDoubt', transfer });
  toasts.append(notice);

  function askToShare(): void {
    meter.end('');
    askForTap();
  }

  return (ticket) => {
    if (!ticket) return void (hasBegun = true);
    saver.take(ticket);
    // The offer of one that has begun is repeated if its request broke off.
    if (hasBegun) askForTap();
    else if (!isStarted) turn = turn.then(() => new Promise(start));
    isStarted = true;
  };
}

/** Takes each packet about a transfer, in either direction. */
export function receive(packet: TransferPacket, send: Screen['send']): void {
  const why = packet.type === 'Download' && packet.ticket && whyNoSaver();
  if (why) {
    reportFault('', `A download was not saved: ${why}`);
    showFailure(packet.name, why);
    cancel(send, packet.transfer);
  } else if (packet.type === 'Download') {
    const take = showing.get(packet.transfer) ?? show(packet, send);
    showing.set(packet.transfer, take);
    take(packet.ticket);
  }
  packets$.next(packet);
}
