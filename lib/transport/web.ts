// What browsers ask of an HTTP server: the page, and a WebSocket.
import type { IncomingMessage } from 'node:http';
import { WebSocketServer } from 'ws';
import { TauError } from '../protocol/errors';
import { BrowserSocket } from './browser-socket';
import { hostCheck } from './hosts';
import type { Mount } from './mount';
import { sendAsset, type Site } from './page';
import type { SocketPool } from './socket-pool';

export interface WebOptions {
  readonly site: Site;
  /** Begins and ends with a slash. */
  readonly base: string;
  readonly allowedHosts: readonly string[];
  readonly pool: SocketPool;
  readonly onSocket: (socket: BrowserSocket) => void;
  readonly onRefusal: (error: TauError) => void;
}

const PLAIN_TEXT = {
  'content-type': 'text/plain; charset=utf-8',
  'x-content-type-options': 'nosniff',
};

export function createWeb({
  site,
  base,
  allowedHosts,
  pool,
  onSocket,
  onRefusal,
}: WebOptions): Mount {
  const check = hostCheck(allowedHosts);
  const sockets = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    // With compression ws would queue its frames, and those that BrowserSocket writes could pass them.
    perMessageDeflate: false,
    maxPayload: pool.limits.packetBytes,
  });

  /** Without its last slash the base is served, not redirected: a proxy may have changed the path. */
  function nameOf({ url = '' }: IncomingMessage): string | undefined {
    const path = url.replace(/\?.*/s, '');
    if (`${path}/` === base) return '';
    return path.startsWith(base) ? path.slice(base.length) : undefined;
  }

  function whyRefused(request: IncomingMessage): string | undefined {
    const reason = check(request);
    if (reason) onRefusal(new TauError('refused-peer', reason));
    return reason;
  }

  return {
    request(request, response) {
      const name = nameOf(request);
      const asset = name !== undefined && site.assets.get(name);
      if (!asset || (request.method !== 'GET' && request.method !== 'HEAD')) return false;
      const reason = whyRefused(request);
      if (reason) response.writeHead(403, PLAIN_TEXT).end(reason);
      else sendAsset(request, response, asset);
      return true;
    },
    upgrade(request, raw, head) {
      if (nameOf(request) !== 'socket') return false;
      const { remoteAddress } = request.socket;
      if (whyRefused(request)) {
        raw.on('error', () => raw.destroy());
        raw.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => raw.destroy());
      } else {
        sockets.handleUpgrade(request, raw, head, (ws) =>
          onSocket(new BrowserSocket(ws, raw, remoteAddress, pool)),
        );
      }
      return true;
    },
  };
}
