// One file on its way to the `onFile` of an input.
import { Readable } from 'node:stream';
import { AsyncSubject, merge, takeUntil, tap } from 'rxjs';
import type { FileInputProps, UploadedFile } from '../../layout/widgets/file-input';
import type { ClientPacketOf } from '../../protocol/client-packets';
import { guard, quote, TauError, wrapError } from '../../protocol/errors';
import { formOf } from '../../scene/forms';
import type { Instance } from '../../scene/instance';
import { safeName, safeType } from './names';
import type { Incoming } from './tickets';
import { asClause, asSentence, Transfer, type TransferContext } from './transfer';

/** What the program threw is not for the user to read. */
const NOT_TAKEN = asClause('fileNotTaken');

/** Why an input does not take a file now, if it does not. */
export function whyRefused(input: Instance | undefined, size: number): string | undefined {
  if (input?.node.kind !== 'fileInput') return 'the layout has no such input';
  const { enabled, maxBytes } = input.node;
  if (!input.isUsable) return enabled ? asClause('inputHidden') : asClause('inputDisabled');
  return size > maxBytes ? `the file is larger than ${maxBytes} bytes (maxBytes)` : undefined;
}

export class Upload extends Transfer implements Incoming {
  readonly size: number;
  private readonly file: Omit<UploadedFile, 'stream'>;
  private readonly ticket: string;
  /** Completes once `onFile` has finished with the file. */
  private readonly taken$ = new AsyncSubject<never>();
  private stream: Readable | undefined;
  /** What `stream` was ended with, if that was not the program's doing. */
  private error: TauError | undefined;

  constructor(
    { transfer, name, mediaType, size }: ClientPacketOf<'Upload'>,
    readonly input: Instance,
    shared: TransferContext,
  ) {
    super(transfer, shared);
    this.size = size;
    this.file = { name: safeName(name), type: safeType(mediaType), size };
    this.ticket = shared.tickets.uploads.issue(this);
    this.ended$.subscribe(() => shared.tickets.uploads.take(this.ticket));
    input.ended$.pipe(takeUntil(this.ended$)).subscribe(() => this.cut('its input has gone'));
    const arrived$ = this.ended$.pipe(
      tap((failure) => {
        if (failure) throw this.notSent(failure);
      }),
    );
    formOf(input)?.uploads.add(merge(arrived$, this.taken$));
  }

  offer(): void {
    this.shared.packet$.next({ type: 'UploadTicket', transfer: this.id, ticket: this.ticket });
  }

  /** A proxy may hold the request back until it has all of it. Till then, the client's word counts. */
  progressed(bytes: number): void {
    if (!this.stream) this.bytes = Math.max(this.bytes, Math.min(bytes, this.size));
  }

  receive(body: Readable): void {
    const why = whyRefused(this.input, this.size);
    if (why) return this.cut(why);
    const stream = new Readable({ read: () => body.resume() });
    // Being a listener, this also keeps an error that nobody else hears from ending the process.
    stream.on('error', () => {}).on('close', () => this.end(NOT_TAKEN));
    this.stream = stream;
    this.bytes = 0;
    const take = (chunk: Buffer): void => {
      this.bytes += chunk.length;
      if (this.bytes > this.size) this.cut(`more than its ${this.size} bytes came`);
      else if (!stream.push(chunk)) body.pause();
    };
    body.on('data', take).on('end', () => this.finish(stream));
    this.ended$.subscribe(() => body.off('data', take));
    const onFile = this.input.element.props.onFile as FileInputProps['onFile'];
    guard(
      () => onFile({ ...this.file, stream }),
      (error) => this.handlerFailed(error),
      () => this.taken$.complete(),
    );
  }

  cut(why: string, blame: 'program' | 'client' = 'client'): void {
    if (this.isEnded) return;
    const { stream } = this;
    const message = `The upload of ${quote(this.file.name)} to ${this.input.description} failed: ${why}.`;
    this.error = new TauError('transfer-failed', message);
    // A program that does not listen may be left with a part of a file, and must get to know.
    const isUnheard = stream?.listenerCount('error') === 1;
    this.end(why);
    stream?.destroy(this.error);
    this.shared.report(this.error, isUnheard ? 'program' : blame);
  }

  resume(wasReloaded: boolean): void {
    if (wasReloaded) this.cut('the page was reloaded');
  }

  protected stalled(limit: string): void {
    if (!this.stream?.readableLength) this.cut(`it stopped arriving. ${limit}`);
    else this.cut(`the program was not reading it. ${limit}`, 'program');
  }

  private notSent(why: string): Error {
    return new Error(`${this.file.name}: ${why}`);
  }

  private finish(stream: Readable): void {
    if (this.isEnded) return;
    if (this.bytes < this.size)
      return this.cut(`only ${this.bytes} of its ${this.size} bytes came`);
    if (stream.destroyed) return this.end(NOT_TAKEN);
    stream.push(null);
    this.end();
  }

  private handlerFailed(error: unknown): void {
    // It has only passed on the stream's error, which has been reported.
    if (this.error && (error === this.error || (error as Error | undefined)?.cause === this.error))
      return;
    const context = `The onFile of ${this.input.description} failed`;
    this.shared.report(wrapError('handler-failed', context, error), 'program');
    if (this.error) return;
    this.stream?.destroy(wrapError('transfer-failed', context, error));
    // The user may have been told already that all of it has arrived.
    if (this.isEnded) this.tell(NOT_TAKEN);
    else this.end(NOT_TAKEN);
    this.taken$.error(this.notSent(asSentence(NOT_TAKEN)));
  }
}
