// One socket from a browser, whatever carries it: its messages, limits, heartbeats and goodbye.
import { isLeft } from 'fp-ts/Either';
import { Subscription } from 'rxjs';
import { type Limits, pastLimit } from '../protocol/limits';
import type { CloseReason, Fault } from '../connection/link';
import type { ClientPacket } from '../protocol/client-packets';
import {
  type Bye,
  type ClientSignal,
  decodeClientMessage,
  type ReceivedAct,
} from '../protocol/session';
import { MAX_SILENT_BEATS } from '../protocol/timing';
import { Unicast } from '../streams/unicast';
import { deadline } from '../time/deadline';
import { type Limited, refund, spend } from './rate-limit';
import { GOODBYE_MS, type PooledSocket, type SocketPool, unpairedLimits } from './socket-pool';

export type SocketEvent =
  | ClientPacket
  | ClientSignal
  | ReceivedAct
  | Fault
  /** The socket is of no more use. If `isFinal`, the browser is not expected back. */
  | { type: 'broken'; reason: CloseReason; isFinal: boolean; message?: string };

export abstract class BrowserSocket implements PooledSocket, Limited {
  /** It has one subscriber: first the handshake, and then the link. */
  readonly event$ = new Unicast<SocketEvent>();
  fullAt = 0;
  /** Whether the client has asked for compressed messages. */
  inflates = false;
  /** Whether it has said that a list of packets may come between the parts of another. */
  interleaves = false;
  /** Whether the client times its acts, and so needs the server's clock. */
  isTimed = false;
  protected isPaired = false;
  private silentBeats = 0;
  private bytesAtBeat = 0;
  private closing: Subscription | undefined;

  constructor(
    readonly remoteAddress: string | undefined,
    protected readonly pool: SocketPool,
  ) {
    pool.add(this);
  }

  /** The bytes that the system has not taken yet. */
  abstract get buffered(): number;
  abstract send(text: string, bytes?: number): void;
  /** Gives the size on the wire, or undefined if this socket cannot and has sent nothing. */
  abstract sendCompressed(text: string, compressed?: Buffer): number | undefined;
  /** Whether each message arrives by itself, so that acknowledgements show what the way can carry. */
  abstract get isStream(): boolean;
  protected abstract get bytesRead(): number;
  /** Closes once the client has all that was sent. */
  protected abstract finish(): void;
  /** Closes at once. */
  protected abstract destroy(): void;

  /** The server's steady clock, for a client that needs it. */
  get time(): number | undefined {
    return this.isTimed ? Math.floor(performance.now()) : undefined;
  }

  /** Lifts the limits that hold before pairing. */
  trust(): void {
    this.isPaired = true;
  }

  /** Takes back what a message cost, because the server had asked for it. */
  refund(): void {
    refund(this, this.pool.limits.packetsPerSecond);
  }

  beat(): void {
    // An unpaired socket has `introduceMs`, and one that is closing has its deadline.
    if (!this.isPaired || this.closing) return;
    // Bytes count, not messages: on a slow link a long one takes several beats to arrive.
    const { bytesRead } = this;
    if (bytesRead !== this.bytesAtBeat) [this.bytesAtBeat, this.silentBeats] = [bytesRead, 0];
    if (++this.silentBeats > MAX_SILENT_BEATS)
      this.event$.next({ type: 'broken', reason: 'timeout', isFinal: false });
    else this.sendBeat();
  }

  /** Says goodbye, or without a `bye` cuts the socket. Either ends `event$`. */
  close(bye?: Omit<Bye, 'type'>): void {
    this.event$.end();
    if (!bye) return this.destroy();
    if (this.closing) return;
    this.closing = deadline(GOODBYE_MS).subscribe(() => this.destroy());
    this.send(JSON.stringify({ type: 'Bye', ...bye }));
    this.finish();
  }

  /** For a subclass to call once, when the socket has closed for any reason. */
  protected closed(reason: CloseReason, isFinal: boolean): void {
    this.closing?.unsubscribe();
    this.closing = Subscription.EMPTY;
    this.event$.next({ type: 'broken', reason, isFinal });
    this.event$.end();
    this.pool.remove(this);
  }

  protected receive(data: Buffer): void {
    if (!this.event$.isHeard || !this.isWithinRate()) return;
    const limits = this.isPaired ? undefined : unpairedLimits(this.pool.limits);
    if (limits && data.length > limits.packetBytes) return this.exceed(limits, 'packetBytes');
    const decoded = decodeClientMessage(data.toString());
    if (isLeft(decoded)) this.event$.next({ type: 'fault', error: decoded.left });
    else if (decoded.right.type !== 'Ping') this.event$.next(decoded.right);
    else if (this.buffered === 0) this.sendBeat();
  }

  private sendBeat(): void {
    this.send(JSON.stringify({ type: 'Beat', time: this.time }));
  }

  protected isWithinRate(): boolean {
    const { limits } = this.pool;
    if (spend(this, limits.packetsPerSecond)) return true;
    this.exceed(limits, 'packetsPerSecond');
    return false;
  }

  protected exceed(limits: Limits, name: keyof Limits): void {
    const error = pastLimit(limits, name);
    this.event$.next({ type: 'fault', error });
    this.event$.next({ type: 'broken', reason: 'limit', isFinal: true, message: error.message });
  }
}
