// One file on its way from the program to a client.
import { finished, type Writable } from 'node:stream';
import type { Subscription } from 'rxjs';
import { quote, TauError, wrapError } from '../../protocol/errors';
import { deadline } from '../../time/deadline';
import { type Content, toBytes } from './content';
import type { Outgoing } from './tickets';
import { asClause, Transfer, type TransferContext } from './transfer';

/** So much of a Readable is kept, for a browser that drops its first request and makes another. */
const KEPT_BYTES = 8 * 2 ** 20;
/** How long that may take. Some browsers ask the user between the two requests. */
const SECOND_REQUEST_MS = 15_000;

export class Download extends Transfer implements Outgoing {
  readonly name: string;
  readonly length: number | undefined;
  private readonly ticket: string;
  /** The request that is being answered. */
  private sink: Writable | undefined;
  /** All that has been read, for as long as the ticket may be used again. */
  private kept: Uint8Array[] | undefined = [];
  private hasBegun = false;
  private isInDoubt = false;
  private waiting: Subscription | undefined;

  constructor(
    id: string,
    private readonly content: Content,
    shared: TransferContext,
  ) {
    super(id, shared);
    this.name = content.name;
    this.length = content.isExact ? content.size : undefined;
    this.ticket = shared.tickets.downloads.issue(this);
    this.ended$.subscribe((failure) => {
      content.stream.destroy();
      if (failure || !this.kept) this.withdraw();
      else this.wait(shared.limits.transferIdleMs, () => this.withdraw());
    });
  }

  /** Whether a browser is fetching it, which it does without the page. */
  get isFlowing(): boolean {
    return this.sink !== undefined;
  }

  offer(): void {
    const { stream } = this.content;
    // A stream that has been read to its end would pass for an empty file.
    if (stream.readableEnded) return this.unreadable(new Error('its stream has been read already'));
    // Nothing may flow away before the client comes for it.
    finished(stream.pause(), { writable: false }, (error) => error && this.unreadable(error));
    this.resume();
  }

  send(sink: Writable, mayRepeat = false): void {
    const { stream } = this.content;
    const { kept = [], sink: last } = this;
    if (mayRepeat) this.shared.tickets.downloads.issue(this, this.ticket);
    else this.withdraw();
    if (!this.isEnded) this.waiting?.unsubscribe();
    this.sink = sink;
    last?.destroy();
    sink.on('drain', () => this.sink === sink && stream.resume());
    sink.on('close', () => this.sink === sink && this.brokeOff());
    for (const bytes of kept) sink.write(bytes);
    this.tellProgress();
    if (!this.hasBegun) this.begin();
    // An empty stream ends without being read.
    if (stream.readableEnded) this.finish();
    else if (!sink.writableNeedDrain) stream.resume();
  }

  cut(why: string): void {
    if (this.isEnded) return;
    this.end(why);
    this.shared.report(new TauError('transfer-failed', `${this.context}: ${why}.`), 'client');
  }

  /** The page cannot see whether the user lets the file through, and nor can the program. */
  mayBeBlocked(): void {
    if (this.isInDoubt) return;
    this.isInDoubt = true;
    const message = `The browser may have blocked the download of ${quote(this.name)}, as Chrome does with most types of file over plain HTTP. The user was told how to keep it. To avoid this, set tls.`;
    this.shared.report(new TauError('transfer-failed', message), 'program');
  }

  /** The offer may have been lost with the link. It has the ticket while no request is using that. */
  resume(): void {
    const { id: transfer, name, content } = this;
    const ticket = this.sink ? undefined : this.ticket;
    this.shared.packet$.next({ type: 'Download', transfer, name, ticket, size: content.size });
  }

  /** Takes no more requests. */
  withdraw(): void {
    this.shared.tickets.downloads.take(this.ticket);
    this.waiting?.unsubscribe();
    this.kept = undefined;
  }

  protected stalled(limit: string): void {
    this.cut(`${this.hasBegun ? 'it stood still' : 'the browser did not come for it'}. ${limit}`);
  }

  private get context(): string {
    return `The download of ${quote(this.name)} failed`;
  }

  private begin(): void {
    this.hasBegun = true;
    this.progress$.subscribe(() => this.tellProgress());
    this.content.stream.on('data', (chunk: unknown) => this.write(chunk));
    this.content.stream.on('end', () => this.finish());
  }

  private write(chunk: unknown): void {
    const bytes = toBytes(chunk);
    if (!bytes) return this.unreadable(new Error(`its stream gave ${quote(chunk)}, not bytes`));
    if (this.isEnded) return;
    this.bytes += bytes.length;
    this.kept?.push(bytes);
    // Content that is exact is in memory in any case.
    if (this.kept && this.sink && this.bytes > KEPT_BYTES && !this.content.isExact) this.withdraw();
    if (!this.sink?.write(bytes)) this.content.stream.pause();
  }

  private finish(): void {
    // What has been cut must not end as if it were whole.
    if (!this.isEnded || this.kept) this.sink?.once('finish', () => this.end()).end();
  }

  private brokeOff(): void {
    this.sink = undefined;
    if (this.isEnded) return;
    const giveUp = (): void => this.cut('it was cut off');
    if (!this.kept) return giveUp();
    this.content.stream.pause();
    this.wait(SECOND_REQUEST_MS, giveUp);
    this.resume();
  }

  private wait(ms: number, then: () => void): void {
    this.waiting?.unsubscribe();
    this.waiting = deadline(ms).subscribe(then);
  }

  private tellProgress(): void {
    if (this.sink && !this.isEnded)
      this.shared.packet$.next({ type: 'TransferProgress', transfer: this.id, bytes: this.bytes });
  }

  private unreadable(error: unknown): void {
    if (this.isEnded) return;
    this.end(asClause('fileNotRead'));
    this.shared.report(wrapError('transfer-failed', this.context, error), 'program');
  }
}
