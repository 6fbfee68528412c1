// A test client's uploads and downloads. They show their tickets as a page does, but with no HTTP.
import { randomUUID } from 'node:crypto';
import { Readable, Writable } from 'node:stream';
import { filter, firstValueFrom, Subject } from 'rxjs';
import type { TransferPacket } from '../client/apply';
import type { Screen } from '../client/screen';
import type { Tickets } from '../connection/files/tickets';
import { quote, TauError } from '../protocol/errors';
import type { ServerPacketOf } from '../protocol/server-packets';
import type { TestDownload, TestFile } from './types';

export class Transfers {
  readonly downloads: TestDownload[] = [];
  private readonly packets = new Subject<TransferPacket>();

  constructor(
    private readonly tickets: Tickets,
    private readonly send: Screen['send'],
  ) {}

  receive(packet: TransferPacket): void {
    // As off a wire: not while the server is still writing.
    if (packet.type === 'Download') queueMicrotask(() => this.download(packet));
    this.packets.next(packet);
  }

  /** Resolves when all of it has arrived. */
  async upload(id: string, { name, content, type = '', cutAfter }: TestFile): Promise<void> {
    const transfer = randomUUID();
    const bytes = Buffer.from(content);
    const answer$ = this.packets.pipe(filter((packet) => packet.transfer === transfer));
    const answering = firstValueFrom(answer$, { defaultValue: undefined });
    this.send({ type: 'Upload', id, transfer, name, mediaType: type, size: bytes.length });
    const answer = await answering;
    const upload = answer?.type === 'UploadTicket' && this.tickets.uploads.take(answer.ticket);
    if (!upload) {
      const why = answer?.type === 'TransferEnded' ? answer.failure : 'It was cut off.';
      throw new TauError('refused-input', `The file ${quote(name)} was refused. ${why}`);
    }
    const body = Readable.from([bytes.subarray(0, cutAfter)]);
    if (cutAfter !== undefined) body.on('end', () => upload.cut('it was cut off'));
    upload.receive(body);
    const failure = await firstValueFrom(upload.ended$);
    if (failure && cutAfter === undefined)
      throw new TauError('transfer-failed', `The upload of ${quote(name)} failed. ${failure}`);
  }

  end(): void {
    this.packets.complete();
  }

  private download({ name, ticket = '' }: ServerPacketOf<'Download'>): void {
    const download = this.tickets.downloads.take(ticket);
    const chunks: Buffer[] = [];
    download?.ended$.subscribe(
      (failure) => failure ?? this.downloads.push({ name, content: Buffer.concat(chunks) }),
    );
    download?.send(
      new Writable({ write: (chunk: Buffer, _, done) => (chunks.push(chunk), done()) }),
    );
  }
}
