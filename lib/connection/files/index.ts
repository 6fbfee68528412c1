// The uploads and downloads of one connection. They are agreed on over the link, and their bytes
// travel beside it, so that taps and updates go on meanwhile.
import { firstValueFrom, map } from 'rxjs';
import type { ClientPacketOf } from '../../protocol/client-packets';
import { quote, TauError } from '../../protocol/errors';
import { pastLimit } from '../../protocol/limits';
import type { Instance } from '../../scene/instance';
import type { Content } from './content';
import { Download } from './download';
import { asSentence, type TransferHost } from './transfer';
import { Upload, whyRefused } from './upload';

export class Files {
  private readonly underWay = new Set<Upload | Download>();
  private serial = 0;
  private isEnded = false;

  constructor(private readonly host: TransferHost) {}

  /** Answers a client's wish to upload, with a ticket or a refusal. */
  upload(wish: ClientPacketOf<'Upload'>, input: Instance | undefined): void {
    const { host } = this;
    // A client asks again if the answer may have been lost with the link.
    const known = this.find(wish.transfer);
    if (known) return known instanceof Upload ? known.offer() : undefined;
    const refuse = (error: TauError, failure: string): void => {
      host.send({ type: 'TransferEnded', transfer: wish.transfer, failure });
      host.report(error, 'client');
    };
    const why = whyRefused(input, wish.size) ?? this.whyBusy(input);
    const full = this.pastLimit();
    if (why) {
      const message = `A file for ${quote(input?.name ?? wish.id)} was refused: ${why}.`;
      refuse(new TauError('refused-input', message), asSentence(why));
    } else if (full) refuse(full, full.message);
    else if (input) this.start(new Upload(wish, input, host));
  }

  /** Resolves with whether all of it was sent. */
  download(content: Content): Promise<boolean> {
    const full = this.pastLimit();
    if (full || this.isEnded) {
      content.stream.destroy();
      if (full) this.host.report(full, 'program');
      return Promise.resolve(false);
    }
    const download = new Download(`#download-${++this.serial}`, content, this.host);
    this.start(download);
    return firstValueFrom(download.ended$.pipe(map((failure) => failure === undefined)));
  }

  receive(packet: ClientPacketOf<'TransferProgress' | 'CancelTransfer'>): void {
    const transfer = this.find(packet.transfer);
    if (packet.type === 'CancelTransfer') transfer?.cut('it was cancelled');
    else if (transfer instanceof Upload) transfer.progressed(packet.bytes);
  }

  resume(wasReloaded: boolean): void {
    for (const transfer of [...this.underWay]) transfer.resume(wasReloaded);
  }

  end(): void {
    this.isEnded = true;
    for (const transfer of this.underWay) transfer.cut('the connection has ended');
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
    const { limits } = this.host;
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
