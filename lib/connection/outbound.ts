import { isLeft } from 'fp-ts/Either';
import { type Observable, race, Subject } from 'rxjs';
import type { Mergeable, Outlet } from '../dialect/outlet';
import type { Context } from '../protocol/context';
import { TauError, wrapError } from '../protocol/errors';
import {
  checkServerPacket,
  type ServerPacket,
  type ServerPacketOf,
} from '../protocol/server-packets';
import { Unicast } from '../streams/unicast';
import { nextTurn } from '../time/turn';
import type { Chunk, Link } from './link';

export type OutboundEvent =
  /** The program has sent a layout of its own making. */
  | { readonly type: 'rawLayout' }
  /** So much is waiting that cannot be merged. */
  | { readonly type: 'backlog'; readonly bytes: number };

const NO_STATE: readonly Mergeable[] = [];

/** The packets that come with a layout, and so do not stand between it and the next. */
const OF_A_LAYOUT = new Set(['PutImage', 'ClearLayoutImageRef']);

// One timer serves all channels, and each writes once in a turn of the event loop.
let due: Outbound[] = [];

function flushAll(): void {
  const channels = due;
  due = [];
  for (const channel of channels) channel.flush();
}

/** Packets on their way to one client. */
export class Outbound extends Subject<ServerPacket> implements Outlet {
  /**
   * The packets, encoded, for `concatMap` to write in order. A batch comes only after the last is
   * `written`: the queue of `concatMap` can be neither counted nor merged, and overflows the stack.
   */
  readonly batch$ = new Unicast<Chunk[]>();
  readonly event$ = new Unicast<OutboundEvent>();
  private chunks: Chunk[] = [];
  private sources = NO_STATE;
  private hasChanges = false;
  /** Where a layout is among the chunks, for as long as a newer one may replace it. */
  private layoutAt = -1;
  private countedChunks = 0;
  private countedBytes = 0;
  /** Lets the pictures that are waiting their turn go with the last batch. */
  private ending$: Subject<void> | undefined;
  private isEnding = false;
  private phase: 'idle' | 'due' | 'writing' | 'ended' = 'idle';

  constructor(
    private readonly link: Pick<Link, 'encode' | 'pictureSent$'>,
    private readonly context: Context,
  ) {
    super();
  }

  get pictureSent$(): Observable<void> | undefined {
    const sent$ = this.isEnding ? undefined : this.link.pictureSent$;
    return sent$ && race(sent$, (this.ending$ ??= new Subject()));
  }

  /** Sends a packet of the program's own. */
  override next(packet: ServerPacket): void {
    const checked = checkServerPacket(packet);
    if (isLeft(checked)) return this.report(checked.left);
    if (this.post(packet) && packet.type === 'LayoutUpdate')
      this.event$.next({ type: 'rawLayout' });
  }

  // The channel has many feeders, so one that is piped in and stops must not stop the others.
  override complete(): void {}

  override error(error: unknown): void {
    this.report(wrapError('binding-failed', 'A stream piped into outbound failed', error));
  }

  post(packet: ServerPacket): boolean {
    this.seal();
    this.layoutAt = -1;
    const isSent = this.append(packet);
    this.count();
    return isSent;
  }

  append(packet: ServerPacket): boolean {
    if (this.phase === 'ended') return false;
    try {
      this.chunks.push(this.link.encode(packet));
    } catch (error) {
      const isOurs = error instanceof TauError;
      this.report(isOurs ? error : wrapError('bad-packet', 'A packet was not sent', error));
      return false;
    }
    if (this.layoutAt >= 0 && !OF_A_LAYOUT.has(packet.type)) this.layoutAt = -1;
    this.schedule();
    // A dialect goes on changing a layout's nodes, which a subscriber that keeps the packet must not see.
    if (this.observed)
      super.next(packet.type === 'LayoutUpdate' ? structuredClone(packet) : packet);
    return true;
  }

  appendLayout(packet: ServerPacketOf<'LayoutUpdate'>): void {
    const { chunks, layoutAt } = this;
    const [stale] = layoutAt < 0 ? [] : chunks.splice(layoutAt, 1);
    if (stale !== undefined && layoutAt < this.countedChunks) {
      this.countedChunks--;
      this.countedBytes -= Buffer.byteLength(stale);
    }
    this.layoutAt = -1;
    const { length } = chunks;
    // A subscriber may have sent something after it.
    if (this.append(packet) && this.chunks.length === length + 1) this.layoutAt = length;
  }

  /** Adds to the backlog what was appended outside a flush. */
  count(): void {
    for (; this.countedChunks < this.chunks.length; this.countedChunks++) {
      this.countedBytes += Buffer.byteLength(this.chunks[this.countedChunks] ?? '');
    }
    this.event$.next({ type: 'backlog', bytes: this.countedBytes });
  }

  merge(state: Mergeable): void {
    if (this.phase === 'ended') return;
    if (!this.sources.includes(state))
      this.sources = this.sources.filter((other) => other.hasChanges).concat(state);
    this.hasChanges = true;
    this.schedule();
  }

  /** Has the changed state write itself. */
  seal(): void {
    if (!this.hasChanges) return;
    for (const state of this.sources) state.write();
    this.hasChanges = this.sources.some((state) => state.hasChanges);
  }

  flush(): void {
    if (this.phase !== 'due') return;
    const batch = this.take();
    if (this.phase !== 'due') return; // a subscriber has closed the connection
    this.phase = 'writing';
    if (batch.length === 0) this.written();
    else this.batch$.next(batch);
  }

  /** Stops the channel, and gives what it had not yet written. */
  end(): Chunk[] {
    this.isEnding = true;
    this.ending$?.next();
    const rest = this.take();
    this.phase = 'ended';
    this.batch$.end();
    super.complete();
    return rest;
  }

  /** The link can take another batch. */
  written(): void {
    if (this.phase === 'writing') this.phase = 'idle';
    if (this.chunks.length > 0 || this.hasChanges) this.schedule();
  }

  private report(error: TauError): void {
    this.context.report(error, 'program');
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
    this.layoutAt = -1;
    return batch;
  }
}
