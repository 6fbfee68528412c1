// One file on its way from the program to a client.
import { finished, type Writable } from 'node:stream';
import { quote, TauError, wrapError } from '../../protocol/errors';
import { type Content, toBytes } from './content';
import type { Outgoing } from './tickets';
import { Transfer, type TransferHost } from './transfer';

export class Download extends Transfer implements Outgoing {
  readonly name: string;
  readonly length: number | undefined;
  /** Until it is used. */
  private ticket: string | undefined;

  constructor(
    id: string,
    private readonly content: Content,
    host: TransferHost,
  ) {
    super(id, host);
    this.name = content.name;
    this.length = content.isExact ? content.size : undefined;
    const ticket = (this.ticket = host.tickets.downloads.issue(this));
    this.ended$.subscribe(() => {
      host.tickets.downloads.take(ticket);
      content.stream.destroy();
    });
  }

  offer(): void {
    const { stream } = this.content;
    // A stream that has been read to its end would pass for an empty file.
    if (stream.readableEnded) return this.unreadable(new Error('its stream has been read already'));
    // Nothing may flow away before the client comes for it.
    finished(stream.pause(), { writable: false }, (error) => error && this.unreadable(error));
    this.resume();
  }

  send(sink: Writable): void {
    const { stream } = this.content;
    this.ticket = undefined;
    this.progress$.subscribe((bytes) =>
      this.host.send({ type: 'TransferProgress', transfer: this.id, bytes }),
    );
    const finish = (): void => void (this.isEnded || sink.once('finish', () => this.end()).end());
    sink.on('drain', () => stream.resume()).on('close', () => this.cut('it was cut off'));
    stream.on('data', (chunk: unknown) => this.write(sink, chunk));
    // An empty stream ends without being read.
    if (stream.readableEnded) finish();
    else stream.on('end', finish).resume();
  }

  cut(why: string): void {
    if (this.isEnded) return;
    this.end(why);
    this.host.report(new TauError('transfer-failed', `${this.context}: ${why}.`), 'client');
  }

  /** The offer may have been lost with the link. A client uses each ticket only once. */
  resume(): void {
    const { id: transfer, name, ticket, content } = this;
    this.host.send({ type: 'Download', transfer, name, ticket, size: content.size });
  }

  protected stalled(limit: string): void {
    this.cut(`${this.ticket ? 'the browser did not come for it' : 'it stood still'}. ${limit}`);
  }

  private get context(): string {
    return `The download of ${quote(this.name)} failed`;
  }

  private write(sink: Writable, chunk: unknown): void {
    const bytes = toBytes(chunk);
    if (!bytes) return this.unreadable(new Error(`its stream gave ${quote(chunk)}, not bytes`));
    if (this.isEnded) return;
    this.bytes += bytes.length;
    if (!sink.write(bytes)) this.content.stream.pause();
  }

  private unreadable(error: unknown): void {
    if (this.isEnded) return;
    this.end('the program could not read the file');
    this.host.report(wrapError('transfer-failed', this.context, error), 'program');
  }
}
