// The HTTP server on a port of our own.
import { createServer, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Subscription } from 'rxjs';
import type { Limits } from '../protocol/limits';
import { wrapError } from '../protocol/errors';
import type { Certificate } from './certificate';
import { deadline } from '../time/deadline';
import { isSecure, mountOn } from './mount';
import { redirectPlainRequests } from './plain-requests';

/** Browsers open a few sockets each while they fetch the page. */
const SPARE_SOCKETS = 64;

/** Node's timers would cut a slow upload, and take a blocked event loop for a silent client. */
const NO_TIMEOUTS = { headersTimeout: 0, requestTimeout: 0, keepAliveTimeout: 0 };

/** Closes a socket that has had no request in progress for `ms`, however slowly one trickles in. */
function closeIdleSockets(server: Server, ms: number): void {
  const waits = new Map<Duplex, Subscription>();
  function stop(this: Duplex): void {
    waits.get(this)?.unsubscribe();
    waits.delete(this);
    this.off('close', stop);
  }
  function start(socket: Duplex): void {
    if (socket.destroyed || waits.has(socket)) return;
    const wait = deadline(ms).subscribe(() => socket.destroy());
    waits.set(socket.on('close', stop), wait);
  }
  server.on(isSecure(server) ? 'secureConnection' : 'connection', start);
  server.on('close', () => waits.forEach((wait) => wait.unsubscribe()));
  mountOn(server, {
    request({ socket }, response) {
      stop.call(socket);
      response.on('close', () => start(socket));
      return false;
    },
    upgrade(_, socket) {
      stop.call(socket);
      return false;
    },
  });
}

async function createSecureServer(tls: Certificate, handshakeTimeout: number): Promise<Server> {
  const https = await import('node:https');
  try {
    return https.createServer({ ...NO_TIMEOUTS, ...tls, handshakeTimeout });
  } catch (error) {
    const context = 'The option tls must hold a key and its certificate, as PEM';
    throw wrapError('bad-option', context, error);
  }
}

export async function createHttpServer(
  tls: Certificate | undefined,
  { introduceMs, connections, unpaired }: Limits,
): Promise<Server> {
  const server = tls ? await createSecureServer(tls, introduceMs) : createServer(NO_TIMEOUTS);
  // A client without WebSockets has two sockets.
  server.maxConnections = 2 * connections + unpaired + SPARE_SOCKETS;
  // While the server closes, such a client needs an idle one to fetch its last messages.
  server.closeIdleConnections = () => {};
  if (tls) redirectPlainRequests(server, introduceMs);
  closeIdleSockets(server, introduceMs);
  return server.on('request', (_, response) => response.writeHead(404).end());
}
