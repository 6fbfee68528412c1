// One WebSocket from a browser: its messages, limits, heartbeats and goodbye.
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { isLeft } from 'fp-ts/Either';
import type { RawData, WebSocket } from 'ws';
import { type Limits, pastLimit } from '../connection/limits';
import type { CloseReason } from '../connection/link';
import type { ClientPacket } from '../protocol/client-packets';
import { type TauError, wrapError } from '../protocol/errors';
import { type Bye, type ClientSignal, decodeClientMessage } from '../protocol/session';
import { MAX_SILENT_BEATS } from '../protocol/timing';
import { type TokenBucket, spend } from './rate-limit';
import { unpairedLimits, GOODBYE_MS, type PooledSocket, type SocketPool } from './socket-pool';

export interface SocketListener {
  message(message: ClientPacket | ClientSignal): void;
  fault(error: TauError): void;
  /** The socket is of no more use. If `isFinal`, the browser is not expected back. */
  broken(reason: CloseReason, isFinal: boolean, message?: string): void;
}

const DEAF: SocketListener = { message() {}, fault() {}, broken() {} };

const BEAT = JSON.stringify({ type: 'Beat' });
/** The first byte of an unfragmented text frame, in RFC 6455. */
const FINAL_TEXT = 0x81;
const NORMAL_CLOSURE = 1000;
const NO_CLOSE_FRAME = 1006;

export class BrowserSocket implements PooledSocket, TokenBucket {
  listener = DEAF;
  packetsLeft = 0;
  refilledAt = -Infinity;
  private silentBeats = 0;
  private bytesRead = 0;
  private deadline: NodeJS.Timeout | undefined;
  private countUnpaired: ((data: Buffer) => void) | undefined;

  constructor(
    private readonly ws: WebSocket,
    private readonly raw: Duplex,
    readonly remoteAddress: string | undefined,
    private readonly pool: SocketPool,
  ) {
    pool.add(this);
    ws.on('message', (data) => this.receive(data));
    ws.on('ping', (data) => this.isWithinRate() && this.buffered === 0 && ws.pong(data));
    ws.on('error', (error) => this.fail(error));
    ws.on('close', (code) => {
      const isReset = code === NO_CLOSE_FRAME && raw.errored !== null;
      this.listener.broken(isReset ? 'reset' : 'ended', code === NORMAL_CLOSURE);
      clearTimeout(this.deadline);
      pool.remove(this);
    });
    this.limitUnpaired();
  }

  /** The bytes that the system has not taken yet. */
  get buffered(): number {
    return this.ws.bufferedAmount;
  }

  /** Lifts the limits that hold before pairing. */
  trust(): void {
    if (this.countUnpaired) this.raw.off('data', this.countUnpaired);
    this.countUnpaired = undefined;
  }

  /** ws writes a header and its text apart, which costs a fifth of a click. So a short one is framed here. */
  send(text: string, bytes = Buffer.byteLength(text)): void {
    if (this.ws.readyState !== this.ws.OPEN) return;
    if (bytes > 0xffff) return this.ws.send(text);
    const header =
      bytes < 126
        ? String.fromCharCode(FINAL_TEXT, bytes)
        : String.fromCharCode(FINAL_TEXT, 126, bytes >> 8, bytes & 0xff);
    const isAscii = bytes === text.length;
    this.raw.write(header + (isAscii ? text : Buffer.from(text).toString('latin1')), 'latin1');
  }

  /** Takes back what a message cost, because the server had asked for it. */
  refund(): void {
    this.packetsLeft++;
  }

  beat(): void {
    // An unpaired socket has `introduceMs`, and a socket that is closing has its deadline.
    if (this.countUnpaired || this.deadline) return;
    // Bytes count, not messages: on a slow link a long one takes several beats to arrive.
    const { bytesRead } = this.raw as Socket;
    if (bytesRead !== this.bytesRead) [this.bytesRead, this.silentBeats] = [bytesRead, 0];
    if (++this.silentBeats > MAX_SILENT_BEATS) this.listener.broken('timeout', false);
    else this.send(BEAT);
  }

  /** Says goodbye, or without a `bye` cuts the socket. The listener hears no more. */
  close(bye?: Omit<Bye, 'type'>): void {
    this.listener = DEAF;
    if (!bye) return this.ws.terminate();
    if (this.ws.readyState === this.ws.CLOSED) return;
    this.send(JSON.stringify({ type: 'Bye', ...bye }));
    this.ws.close(NORMAL_CLOSURE);
    this.deadline ??= setTimeout(() => this.ws.terminate(), GOODBYE_MS);
  }

  /** ws has one size limit for all sockets, so an unpaired socket's bytes are counted beneath it. */
  private limitUnpaired(): void {
    const limits = unpairedLimits(this.pool.limits);
    let bytes = 0;
    this.countUnpaired = ({ length }) => {
      if (!this.countUnpaired || (bytes += length) <= limits.packetBytes) return;
      this.exceed(limits, 'packetBytes');
      this.raw.pause();
    };
    this.raw.on('data', this.countUnpaired);
  }

  private receive(data: RawData): void {
    if (this.listener === DEAF || !this.isWithinRate()) return;
    const decoded = decodeClientMessage((data as Buffer).toString());
    if (isLeft(decoded)) this.listener.fault(decoded.left);
    else if (decoded.right.type !== 'Ping') this.listener.message(decoded.right);
    else if (this.buffered === 0) this.send(BEAT);
  }

  private isWithinRate(): boolean {
    const { limits } = this.pool;
    if (spend(this, limits.packetsPerSecond)) return true;
    this.exceed(limits, 'packetsPerSecond');
    return false;
  }

  private fail(error: Error & { code?: string }): void {
    if (error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') {
      return this.exceed(this.pool.limits, 'packetBytes');
    }
    this.listener.fault(wrapError('bad-packet', 'A WebSocket was closed', error));
    this.listener.broken('reset', false);
  }

  private exceed(limits: Limits, name: keyof Limits): void {
    const error = pastLimit(limits, name);
    this.listener.fault(error);
    this.listener.broken('limit', true, error.message);
  }
}
