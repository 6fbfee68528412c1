import { isLeft } from 'fp-ts/Either';
import { concatMap, Subject } from 'rxjs';
import { TauError, wrapError } from '../protocol/errors';
import { checkServerPacket, type ServerPacket } from '../protocol/server-packets';
import type { Chunk, Link } from './link';
import type { Host } from './peer';
import { nextTurn } from './turn';

/** State that is turned into packets at the last moment, so that only its latest value is sent. */
export interface Mergeable {
  isQueued: boolean;
  write(): void;
}

export interface OutboundOwner {
  readonly link: Link;
  readonly host: Host;
  /** Told of each packet that the program sends by itself. */
  sending(packet: ServerPacket): void;
  /** Told how much is waiting that cannot be merged. */
  backlog(bytes: number): void;
}

// One timer serves all channels, and each writes once in a turn of the event loop.
let due: Outbound[] = [];

function flushAll(): void {
  const channels = due;
  due = [];
  const second = Math.floor(performance.now() / 1000);
  for (const channel of channels) channel.flush(second);
}

/**
 * Packets on their way to one client. `concatMap` writes them in order, but is only ever given one
 * batch at a time: its own queue can be neither counted nor merged, and overflows the stack.
 */
export class Outbound extends Subject<ServerPacket> {
  /** Kept only while the channel is busy, since it weighs as much as a socket. */
  private batches: Subject<Chunk[]> | undefined;
  private lastSecond = -2;
  private chunks: Chunk[] = [];
  private changed: Mergeable[] = [];
  private sealed = 0;
  private countedChunks = 0;
  private countedBytes = 0;
  private phase: 'idle' | 'due' | 'writing' | 'ended' = 'idle';

  constructor(private readonly owner: OutboundOwner) {
    super();
  }

  /** Sends a packet of the program's own. */
  override next(packet: ServerPacket): void {
    const checked = checkServerPacket(packet);
    if (isLeft(checked)) return this.report(checked.left);
    if (this.post(packet)) this.owner.sending(packet);
  }

  // The channel has many feeders, so one that is piped in and stops must not stop the others.
  override complete(): void {}

  override error(error: unknown): void {
    this.report(wrapError('binding-failed', 'A stream piped into outbound failed', error));
  }

  /** Sends a packet after all state so far, and before all state to come. */
  post(packet: ServerPacket): boolean {
    this.seal();
    const isSent = this.append(packet);
    this.count();
    return isSent;
  }

  /** Adds a packet to the end of the queue. This is how a Mergeable writes. */
  append(packet: ServerPacket): boolean {
    if (this.phase === 'ended') return false;
    try {
      this.chunks.push(this.owner.link.encode(packet));
    } catch (error) {
      const isOurs = error instanceof TauError;
      this.report(isOurs ? error : wrapError('bad-packet', 'A packet was not sent', error));
      return false;
    }
    this.schedule();
    if (this.observed) super.next(packet);
    return true;
  }

  /** Adds to the backlog what was appended outside a flush. */
  count(): void {
    for (; this.countedChunks < this.chunks.length; this.countedChunks++) {
      this.countedBytes += Buffer.byteLength(this.chunks[this.countedChunks] ?? '');
    }
    this.owner.backlog(this.countedBytes);
  }

  merge(state: Mergeable): void {
    if (state.isQueued || this.phase === 'ended') return;
    state.isQueued = true;
    this.changed.push(state);
    this.schedule();
  }

  /** Has the changed state write itself. A subscriber that sends meanwhile first finishes the list. */
  seal(): void {
    const { changed } = this;
    const { length } = changed;
    while (this.changed === changed && this.sealed < length) {
      const state = changed[this.sealed++]!;
      state.isQueued = false;
      state.write();
    }
    if (this.changed !== changed || length === 0) return;
    this.changed = changed.slice(length);
    this.sealed = 0;
  }

  flush(second: number): void {
    if (this.phase !== 'due') return;
    const batch = this.take();
    if (this.phase !== 'due') return; // a subscriber has closed the connection
    this.phase = 'writing';
    if (batch.length === 0) return this.written();
    const batches = this.batches ?? this.openPipeline();
    this.batches = second - this.lastSecond < 2 ? batches : undefined;
    this.lastSecond = second;
    batches.next(batch);
  }

  /** Stops the channel, and gives what it had not yet written. */
  end(): Chunk[] {
    const rest = this.take();
    this.phase = 'ended';
    this.batches = undefined;
    super.complete();
    return rest;
  }

  private openPipeline(): Subject<Chunk[]> {
    const batches = new Subject<Chunk[]>();
    batches
      .pipe(concatMap((batch) => this.owner.link.write(batch)))
      .subscribe(() => this.written());
    return batches;
  }

  private written(): void {
    if (this.phase === 'writing') this.phase = 'idle';
    if (this.chunks.length > 0 || this.changed.length > 0) this.schedule();
  }

  private report(error: TauError): void {
    this.owner.host.report(error, 'program');
  }

  private schedule(): void {
    if (this.phase !== 'idle') return;
    this.phase = 'due';
    if (due.push(this) === 1) nextTurn(flushAll);
  }

  private take(): Chunk[] {
    this.seal();
    const batch = this.chunks;
    this.chunks = [];
    this.countedChunks = this.countedBytes = 0;
    return batch;
  }
}
