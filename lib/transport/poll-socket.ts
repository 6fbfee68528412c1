// A browser's socket as plain HTTP requests: one that waits for messages, and one that brings some.
// Each response is whole when it is sent, so a proxy that buffers holds nothing back.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Subscription, timer } from 'rxjs';
import type { CloseReason } from '../connection/link';
import { background } from '../time/background';
import { BrowserSocket } from './browser-socket';
import { LEVEL } from './frames';
import { type SocketPool, unpairedLimits } from './socket-pool';

/** Proxies give up on a response after 30 s or more, so an empty one goes before that. */
const MAX_WAIT_MS = 25_000;

/**
 * A page hears nothing until a response is whole. So its size starts small, and doubles only while
 * the client is back for more within `QUICK_MS`.
 */
const MIN_RESPONSE = 16 * 1024;
const MAX_RESPONSE = 1024 * 1024;
const QUICK_MS = 1000;

const NEWLINE = 0x0a;
export const GONE = 410;

const COMPRESS_FROM = 8 * 1024;

/** It is compressed on another thread, since the largest takes 30 ms. */
function sendBody(response: ServerResponse, body: Buffer): void {
  const send = (bytes: Buffer): void =>
    void response.writeHead(200, { 'content-length': bytes.length }).end(bytes);
  const accepted = response.req.headers['accept-encoding'] ?? '';
  if (body.length < COMPRESS_FROM || !/\bgzip\s*(,|$)/.test(accepted)) return send(body);
  process.getBuiltinModule('node:zlib').gzip(body, LEVEL, (error, compressed) => {
    if (!error) response.setHeader('content-encoding', 'gzip');
    send(error ? body : compressed);
  });
}

export class PollSocket extends BrowserSocket {
  buffered = 0;
  readonly isStream = false;
  protected bytesRead = 0;
  private state: 'open' | 'finishing' | 'closed' = 'open';
  private outbox: string[] = [];
  private waiting: { response: ServerResponse; timeout: Subscription } | undefined;
  /** The response to the request whose messages are being read. */
  private reading: ServerResponse | undefined;
  private sends = 0;
  private receives = 0;
  private responseBytes = MIN_RESPONSE;
  /** When a response last had to leave messages behind. */
  private filledAt: number | undefined;

  constructor(
    remoteAddress: string | undefined,
    pool: SocketPool,
    private readonly onClosed: () => void,
  ) {
    super(remoteAddress, pool);
  }

  send(text: string, bytes = Buffer.byteLength(text)): void {
    if (this.state !== 'open') return;
    this.buffered += bytes + 1;
    if (this.outbox.push(text) === 1) queueMicrotask(() => this.respond());
  }

  /** A whole response is compressed instead. */
  sendCompressed(): undefined {}

  /**
   * Takes the client's request for messages. Browsers and proxies repeat requests by themselves, so
   * each has a number, and one out of turn ends the socket: the link knows how to go on from there.
   */
  handleReceive(number: number, response: ServerResponse): void {
    if (number !== ++this.receives || this.waiting) return this.refuse(response);
    if (this.filledAt !== undefined) {
      const isQuick = performance.now() - this.filledAt < QUICK_MS;
      this.responseBytes = isQuick ? Math.min(MAX_RESPONSE, this.responseBytes * 2) : MIN_RESPONSE;
    }
    this.waiting = {
      response,
      timeout: timer(MAX_WAIT_MS, background).subscribe(() => this.respond()),
    };
    response.on('close', () => this.waiting?.response === response && this.end('ended'));
    if (this.outbox.length > 0) this.respond();
  }

  /** Takes a request with the client's messages, one on a line. */
  handleSend(number: number, request: IncomingMessage, response: ServerResponse): void {
    if (number !== ++this.sends || this.reading) return this.refuse(response);
    this.reading = response;
    let line: Buffer[] = [];
    let bytes = 0;
    request.on('data', (data: Buffer) => {
      this.bytesRead += data.length;
      for (let start = 0; start < data.length && this.state === 'open';) {
        const end = data.indexOf(NEWLINE, start);
        const piece = data.subarray(start, end < 0 ? undefined : end);
        const limits = this.isPaired ? this.pool.limits : unpairedLimits(this.pool.limits);
        if ((bytes += piece.length) > limits.packetBytes) return this.exceed(limits, 'packetBytes');
        line.push(piece);
        if (end < 0) return;
        this.receive(Buffer.concat(line));
        [line, bytes, start] = [[], 0, end + 1];
      }
    });
    request.on('end', () => {
      if (this.reading !== response) return;
      this.reading = undefined;
      response.writeHead(bytes > 0 && this.state === 'open' ? 400 : 204).end();
      if (bytes > 0 && this.state === 'open') this.end('reset'); // half a message
    });
    response.on('close', () => this.reading === response && this.end('reset'));
  }

  /** Closes the socket from the client's side. If `isFinal`, it has said that it will not return. */
  end(reason: CloseReason, isFinal = false): void {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.waiting?.timeout.unsubscribe();
    const open = [this.waiting?.response, this.reading];
    this.waiting = this.reading = undefined;
    this.outbox = [];
    for (const response of open) response?.writeHead(GONE).end();
    this.onClosed();
    this.closed(reason, isFinal);
  }

  protected finish(): void {
    if (this.state === 'open') this.state = 'finishing';
  }

  protected destroy(): void {
    this.end('reset');
  }

  private refuse(response: ServerResponse): void {
    response.writeHead(GONE).end();
    this.end('reset');
  }

  private respond(): void {
    if (!this.waiting) return;
    const { response, timeout } = this.waiting;
    this.waiting = undefined;
    timeout.unsubscribe();
    const isLast = this.state === 'finishing';
    let [count, length] = [0, 0];
    for (const text of this.outbox) {
      length += text.length;
      if (count > 0 && length > this.responseBytes && !isLast) break;
      count++;
    }
    const body = Buffer.from([...this.outbox.splice(0, count), ''].join('\n'));
    this.filledAt = this.outbox.length > 0 ? performance.now() : undefined;
    response.on('close', () => {
      this.buffered -= body.length;
      if (isLast) this.end('ended');
    });
    sendBody(response, body);
  }
}
