// What the page's uploads and downloads share: the server's word about them, and cancelling.
import { filter, type Observable, Subject } from 'rxjs';
import type { TransferPacket } from '../../client/apply';
import type { Screen } from '../../client/screen';
import { urlOf } from '../rendering/dom';
import { ended$, linkState$ } from '../link/state';
import { showToast } from '../shell/notices';

export const url = urlOf('transfer');

export const packets$ = new Subject<TransferPacket>();

export const newsOf = <T extends TransferPacket['type']>(
  transfer: string,
  type: T,
): Observable<TransferPacket & { type: T }> =>
  packets$.pipe(
    filter(
      (packet): packet is TransferPacket & { type: T } =>
        packet.type === type && packet.transfer === transfer,
    ),
  );

/** Emits if the link is up, and each time that it comes back. */
export const online$ = linkState$.pipe(filter((state) => state === 'online'));

/** Tells the user of a file that has no line of its own, or may be about to lose it. */
export const showLoss = (note: string): void =>
  showToast({ note, tone: 'danger', durationMs: 10_000 });

export const randomName = (): string => crypto.getRandomValues(new Uint32Array(2)).join('');

/** Any packet may be lost with the link, so these are sent again each time that it is back. */
const cancels = new Map<string, () => void>();
online$.subscribe(() => cancels.forEach((send) => send()));
packets$.subscribe(({ type, transfer }) => type === 'TransferEnded' && cancels.delete(transfer));
ended$.subscribe(() => cancels.clear());

export function cancel(send: Screen['send'], transfer: string): void {
  const tell = (): void => send({ type: 'CancelTransfer', transfer });
  cancels.set(transfer, tell);
  tell();
}
