// The uploads and downloads of one connection. They are agreed on over the link, and their bytes
// travel beside it, so that taps and updates go on meanwhile.
import { finalize, firstValueFrom, map, Subject, takeUntil } from 'rxjs';
import type { ClientPacketOf } from '../../protocol/client-packets';
import { quote, TauError } from '../../protocol/errors';
import { pastLimit } from '../../protocol/limits';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { formOf } from '../../scene/forms';
import type { Instance } from '../../scene/instance';
import type { CloseReason } from '../link';
import type { Content } from './content';
import { Download } from './download';
import { asSentence, type TransferContext } from './transfer';
import { Upload, whyRefused } from './upload';

/** So many downloads that are over may be fetched again, which keeps their bytes in memory. */
const REPEATABLE = 3;
/** So many outcomes are told again after a cut, since they may have been lost with the link. */
const RETOLD = 16;

export class Files {
  private readonly repeatable: Download[] = [];
  private outcomes: ServerPacketOf<'TransferEnded'>[] = [];

  private readonly underWay = new Set<Upload | Download>();
  /** The inputs in forms for which the client has files to send. */
  private readonly queues = new Map<Instance, Subject<void>>();
  private serial = 0;
  private isEnded = false;

  constructor(private readonly shared: TransferContext) {
    shared.packet$.subscribe((packet) => {
      if (packet.type !== 'TransferEnded') return;
      const others = this.outcomes.filter(({ transfer }) => transfer !== packet.transfer);
      this.outcomes = [...others, packet].slice(-RETOLD);
    });
  }

  /** Answers a client's wish to upload, with a ticket or a refusal. */
  upload(wish: ClientPacketOf<'Upload'>, input: Instance | undefined): void {
    const { shared } = this;
    // A client asks again if the answer may have been lost with the link.
    const known = this.find(wish.transfer);
    if (known) return known instanceof Upload ? known.offer() : undefined;
    // The bytes may have overtaken such a question.
    const outcome = this.outcomes.find(({ transfer }) => transfer === wish.transfer);
    if (outcome) return shared.packet$.next(outcome);
    const refuse = (error: TauError, failure: string): void => {
      shared.packet$.next({ type: 'TransferEnded', transfer: wish.transfer, failure });
      shared.report(error, 'client');
    };
    const why = whyRefused(input, wish.size) ?? this.whyBusy(input);
    const full = this.pastLimit();
    if (why) {
      const message = `A file for ${quote(input?.name ?? wish.id)} was refused: ${why}.`;
      refuse(new TauError('refused-input', message), asSentence(why));
    } else if (full) refuse(full, full.message);
    else if (input) this.start(new Upload(wish, input, shared));
  }

  /** Files are sent one by one, and a form must not save in the gap between two. */
  queued(input: Instance | undefined, hasFiles: boolean): void {
    if (input?.node.kind !== 'fileInput') return;
    if (!hasFiles) return this.queues.get(input)?.complete();
    const form = formOf(input);
    if (!form || this.queues.has(input)) return;
    const queue$ = new Subject<void>();
    this.queues.set(input, queue$);
    form.uploads.add(
      queue$.pipe(
        takeUntil(input.ended$),
        finalize(() => this.queues.delete(input)),
      ),
    );
  }

  /** Resolves with whether all of it was sent. */
  download(content: Content): Promise<boolean> {
    const full = this.pastLimit();
    if (full || this.isEnded) {
      content.stream.destroy();
      if (full) this.shared.report(full, 'program');
      return Promise.resolve(false);
    }
    const download = new Download(`#download-${++this.serial}`, content, this.shared);
    download.ended$.subscribe(() => {
      if (this.repeatable.push(download) > REPEATABLE) this.repeatable.shift()?.withdraw();
      if (this.isEnded) download.withdraw();
    });
    this.start(download);
    return firstValueFrom(download.ended$.pipe(map((failure) => failure === undefined)));
  }

  receive(packet: ClientPacketOf<'TransferProgress' | 'DownloadInDoubt' | 'CancelTransfer'>): void {
    const transfer = this.find(packet.transfer);
    if (packet.type === 'CancelTransfer') transfer?.cut('it was cancelled');
    else if (packet.type === 'TransferProgress' && transfer instanceof Upload)
      transfer.progressed(packet.bytes);
    else if (packet.type === 'DownloadInDoubt') {
      // The request for a small file may have overtaken the packet.
      const download = transfer ?? this.repeatable.find(({ id }) => id === packet.transfer);
      if (download instanceof Download) download.mayBeBlocked();
    }
  }

  resume(wasReloaded: boolean): void {
    if (!wasReloaded) for (const outcome of this.outcomes) this.shared.packet$.next(outcome);
    for (const transfer of [...this.underWay]) transfer.resume(wasReloaded);
    if (wasReloaded)
      for (const queue$ of this.queues.values()) queue$.error(new Error('The page was reloaded.'));
  }

  /** A browser goes on with a download while its page sleeps, or after its tab has been closed. */
  end(reason?: CloseReason): void {
    if (this.isEnded) return;
    this.isEnded = true;
    const isPageAway = reason === 'ended' || reason === 'reset' || reason === 'timeout';
    for (const transfer of this.underWay)
      if (!(isPageAway && transfer instanceof Download && transfer.isFlowing))
        transfer.cut('the connection has ended');
    for (const download of this.repeatable) download.withdraw();
  }

  private find(id: string): Upload | Download | undefined {
    return [...this.underWay].find((transfer) => transfer.id === id);
  }

  private start(transfer: Upload | Download): void {
    this.underWay.add(transfer);
    transfer.ended$.subscribe(() => this.underWay.delete(transfer));
    transfer.offer();
  }

  private pastLimit(): TauError | undefined {
    const { limits } = this.shared;
    return this.underWay.size < limits.transfers ? undefined : pastLimit(limits, 'transfers');
  }

  private whyBusy(input: Instance | undefined): string | undefined {
    if (input?.node.kind === 'fileInput' && input.node.multiple) return undefined;
    const isBusy = [...this.underWay].some(
      (each) => each instanceof Upload && each.input === input,
    );
    return isBusy ? 'the input takes one file at a time' : undefined;
  }
}
