// TAU over TCP, or over any other Duplex.
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { isLeft } from 'fp-ts/Either';
import { Observable, type Subscription } from 'rxjs';
import { type Limits, pastLimit } from '../protocol/limits';
import { type Chunk, type CloseReason, type Link, type LinkEvent, READY } from '../connection/link';
import type { ClientPacket } from '../protocol/client-packets';
import type { Decoded } from '../protocol/codecs';
import { TauError } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';
import { clientFramer } from '../protocol/tau/framing';
import { encodeServerPacket } from '../protocol/tau/server-codec';
import { TAU_VERSION } from '../protocol/tau/write-layout';
import { MAX_SILENT_BEATS } from '../protocol/timing';
import { Unicast } from '../streams/unicast';
import { deadline } from '../time/deadline';
import { type Limited, spend } from './rate-limit';
import { unpairedLimits, GOODBYE_MS, type PooledSocket, type SocketPool } from './socket-pool';

const INTRODUCTION = Buffer.from('ClientDeviceInfo;');
const HEARTBEAT = encodeServerPacket({ type: 'Heartbeat' });
const HEARTBEATS_SINCE_VERSION = 4;

/** A long batch goes out in pieces, so that a slow client can be seen to be taking it. */
const PIECE = 64 * 1024;

function join(batch: Chunk[]): Chunk {
  let text = '';
  for (const chunk of batch) {
    if (typeof chunk !== 'string' || (text += chunk).length > PIECE) {
      return Buffer.concat(
        batch.map((each) => (typeof each === 'string' ? Buffer.from(each) : each)),
      );
    }
  }
  return text;
}

/** A class, because thousands of idle clients should not each carry a set of closures. */
export class TauLink implements Link, PooledSocket, Limited {
  readonly kind = 'tau';
  readonly remoteAddress: string | undefined;
  readonly event$ = new Unicast<ClientPacket | Extract<LinkEvent, { type: 'fault' | 'lost' }>>();
  fullAt = 0;
  private limits: Limits;
  /** The client's version, once it has introduced itself. */
  private version: number | undefined;
  private bytesMatched = 0;
  private silentBeats = 0;
  private unwritten: Uint8Array | undefined;
  private closing: Subscription | undefined;
  private isEnded = false;

  constructor(
    private readonly stream: Duplex & Partial<Pick<Socket, 'remoteAddress' | 'setKeepAlive'>>,
    private readonly pool: SocketPool,
  ) {
    this.remoteAddress = stream.remoteAddress;
    this.limits = unpairedLimits(pool.limits);
    const frame = clientFramer(
      () => this.limits.packetBytes,
      (packet) => this.receive(packet),
    );
    pool.add(this);
    stream.on('data', (data: Uint8Array | string) => {
      if (this.isEnded) return;
      this.silentBeats = 0;
      const bytes = typeof data === 'string' ? Buffer.from(data) : data;
      if (!this.beginsWell(bytes)) this.refuseNonTau();
      else if (!frame(bytes)) this.exceed('packetBytes');
    });
    stream.on('end', () => this.lose('ended'));
    stream.on('error', (error: NodeJS.ErrnoException) => {
      this.lose(error.code === 'ETIMEDOUT' ? 'timeout' : 'reset');
    });
    stream.on('close', () => {
      this.lose('reset');
      this.letGo();
    });
    stream.resume();
    if (!stream.readable) queueMicrotask(() => this.lose('ended'));
  }

  /** Lifts the limits that hold before pairing. */
  trust(): void {
    this.limits = this.pool.limits;
    this.fullAt = 0;
  }

  encode(packet: ServerPacket): Chunk {
    return encodeServerPacket(packet);
  }

  write(batch: Chunk[]): Observable<void> {
    const whole = join(batch);
    if (typeof whole !== 'string') this.unwritten = whole;
    else if (this.stream.write(whole)) return READY;
    return new Observable((subscriber) => {
      const proceed = (): void => {
        if (!this.writePieces()) return this.awaitDrain(proceed);
        subscriber.next();
        subscriber.complete();
      };
      proceed();
    });
  }

  beat(): void {
    if (this.isEnded || (this.version ?? 0) < HEARTBEATS_SINCE_VERSION) return;
    if (++this.silentBeats > MAX_SILENT_BEATS) this.lose('timeout');
    else if (!this.unwritten) this.stream.write(HEARTBEAT);
  }

  end(reason: CloseReason, last: Chunk[], message?: string): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.event$.end();
    const { stream } = this;
    if (reason === 'reset' || reason === 'timeout' || !stream.writable) return this.letGo();
    const rest = [this.unwritten ?? '', ...last, this.explain(message)];
    this.unwritten = undefined;
    this.closing = deadline(GOODBYE_MS).subscribe(() => this.letGo());
    // Closing before the client does could reset the connection and lose these bytes.
    stream.end(join(rest), () => stream.readableEnded && this.letGo());
    stream.once('end', () => stream.writableFinished && this.letGo());
  }

  /** TAU has no packet for a reason, so a client is shown it. */
  private explain(note: string | undefined): Chunk {
    if (note === undefined || this.version === undefined) return '';
    const pages = [{ id: 'refused', root: { kind: 'label', id: '', note } as const }];
    const version = Math.min(this.version, TAU_VERSION);
    return this.encode({ type: 'LayoutUpdate', layout: { version, pages } });
  }

  private lose(reason: CloseReason, message?: string): void {
    this.event$.next({ type: 'lost', reason, message });
  }

  private letGo(): void {
    this.closing?.unsubscribe();
    this.stream.destroy();
    this.pool.remove(this);
  }

  /** Writes until the stream is full. True if it can take more. */
  private writePieces(): boolean {
    while (this.unwritten && !this.stream.writableNeedDrain) {
      const piece = this.unwritten.subarray(0, PIECE);
      this.unwritten = this.unwritten.length > PIECE ? this.unwritten.subarray(PIECE) : undefined;
      this.stream.write(piece);
    }
    return !this.stream.writableNeedDrain;
  }

  private awaitDrain(then: () => void): void {
    // Bytes that the system could not take at once leave only because the client reads.
    const isBlocked = this.stream.writableLength > 0;
    this.stream.once('drain', () => {
      if (isBlocked) this.silentBeats = 0;
      then();
    });
  }

  /** Judged byte by byte: a web page can make a browser send a request here, which has no NUL. */
  private beginsWell(bytes: Uint8Array): boolean {
    for (let at = 0; at < bytes.length && this.bytesMatched < INTRODUCTION.length; at++) {
      if (bytes[at] !== INTRODUCTION[this.bytesMatched++]) return false;
    }
    return true;
  }

  private receive(decoded: Decoded<ClientPacket>): void {
    if (this.isEnded) return;
    if (!spend(this, this.limits.packetsPerSecond)) return this.exceed('packetsPerSecond');
    if (isLeft(decoded)) {
      return this.version === undefined
        ? this.refuseNonTau()
        : this.event$.next({ type: 'fault', error: decoded.left });
    }
    const packet = decoded.right;
    if (this.version === undefined && packet.type === 'ClientDeviceInfo') {
      this.version = packet.version;
      if (packet.version < HEARTBEATS_SINCE_VERSION) {
        // The system counts in whole seconds.
        this.stream.setKeepAlive?.(true, Math.max(1000, this.pool.heartbeatMs));
      }
    }
    this.event$.next(packet);
  }

  private refuseNonTau(): void {
    const message = 'A peer was closed: its first packet was not a valid ClientDeviceInfo.';
    this.event$.next({ type: 'fault', error: new TauError('refused-peer', message) });
    this.lose('error');
  }

  private exceed(limit: keyof Limits): void {
    const error = pastLimit(this.limits, limit);
    this.event$.next({ type: 'fault', error });
    this.lose('limit', error.message);
  }
}
