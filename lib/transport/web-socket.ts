// A browser's socket as a WebSocket.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type * as Ws from 'ws';
import { wrapError } from '../protocol/errors';
import { BrowserSocket } from './browser-socket';
import { LEVEL } from './frames';
import { type SocketPool, unpairedLimits } from './socket-pool';

/** The first byte of an unfragmented text frame, in RFC 6455. */
const FINAL_TEXT = 0x81;
const NORMAL_CLOSURE = 1000;
const NO_CLOSE_FRAME = 1006;

/** All sockets share their handlers, which find their own through this. That saves 0.3 KiB for each. */
type OwnedWs = Ws.WebSocket & { owner?: WsSocket };

class WsSocket extends BrowserSocket {
  private static readonly handlers = {
    message(this: OwnedWs, data: Buffer): void {
      this.owner?.receive(data);
    },
    ping(this: OwnedWs, data: Buffer): void {
      if (this.owner?.isWithinRate() && this.bufferedAmount === 0) this.pong(data);
    },
    error(this: OwnedWs, error: Error): void {
      this.owner?.fail(error);
    },
    close(this: OwnedWs, code: number): void {
      const isReset = code === NO_CLOSE_FRAME && this.owner?.raw.errored !== null;
      this.owner?.closed(isReset ? 'reset' : 'ended', code === NORMAL_CLOSURE);
    },
  };

  private countUnpaired: ((data: Buffer) => void) | undefined;

  constructor(
    private readonly ws: OwnedWs,
    private readonly raw: Duplex,
    remoteAddress: string | undefined,
    pool: SocketPool,
  ) {
    super(remoteAddress, pool);
    ws.owner = this;
    for (const [name, handler] of Object.entries(WsSocket.handlers)) ws.on(name, handler);
    this.limitUnpaired();
  }

  get buffered(): number {
    return this.ws.bufferedAmount;
  }

  get isStream(): boolean {
    return true;
  }

  override trust(): void {
    super.trust();
    if (this.countUnpaired) this.raw.off('data', this.countUnpaired);
    this.countUnpaired = undefined;
  }

  /** ws writes a header and its text apart. A short message is framed here, in 5.8 µs instead of 6.9. */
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

  sendCompressed(text: string, compressed?: Buffer): number | undefined {
    if (!this.inflates) return undefined;
    compressed ??= process.getBuiltinModule('node:zlib').deflateSync(text, LEVEL);
    this.ws.send(compressed);
    return compressed.length;
  }

  protected get bytesRead(): number {
    return (this.raw as Socket).bytesRead;
  }

  protected finish(): void {
    this.ws.close(NORMAL_CLOSURE);
  }

  protected destroy(): void {
    this.ws.terminate();
  }

  /** ws has one size limit for all sockets, so an unpaired socket's bytes are counted beneath it. */
  private limitUnpaired(): void {
    const limits = unpairedLimits(this.pool.limits);
    let bytes = 0;
    this.countUnpaired = ({ length }) => {
      if (this.isPaired || (bytes += length) <= limits.packetBytes) return;
      this.exceed(limits, 'packetBytes');
      this.raw.pause();
    };
    this.raw.on('data', this.countUnpaired);
  }

  private fail(error: Error & { code?: string }): void {
    if (error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') {
      return this.exceed(this.pool.limits, 'packetBytes');
    }
    this.event$.next({
      type: 'fault',
      error: wrapError('bad-packet', 'A WebSocket was closed', error),
    });
    this.event$.next({ type: 'broken', reason: 'reset', isFinal: false });
  }
}

function createServer({ limits }: SocketPool): Ws.WebSocketServer {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- with it come https, tls and zlib
  const { WebSocketServer } = require('ws') as typeof Ws;
  return new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    // With compression ws would queue its frames, and those that WsSocket writes could pass them.
    perMessageDeflate: false,
    maxPayload: limits.packetBytes,
  });
}

export type Upgrade = (request: IncomingMessage, raw: Duplex, head: Buffer) => void;

/** Makes the function that turns a request into a socket. ws is loaded for the first. */
export function acceptWebSockets(
  pool: SocketPool,
  onSocket: (socket: BrowserSocket) => void,
): Upgrade {
  let server: Ws.WebSocketServer | undefined;
  return (request, raw, head) => {
    const { remoteAddress } = request.socket;
    (server ??= createServer(pool)).handleUpgrade(request, raw, head, (ws) =>
      onSocket(new WsSocket(ws, raw, remoteAddress, pool)),
    );
  };
}
