// Takes some of an HTTP server's requests, and leaves the rest to whoever else listens.
//
// Adding listeners is not enough: Express would answer our requests too, and a WebSocketServer
// refuses every upgrade that is not its own. So the events are intercepted, whenever the others
// were added.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Server } from 'node:net';
import type { Duplex } from 'node:stream';

/** Each method says whether it took the request. */
export interface Mount {
  readonly request: (request: IncomingMessage, response: ServerResponse) => boolean;
  readonly upgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => boolean;
}

export const isSecure = (server: Server): boolean => 'setSecureContext' in server;

const mounted = new WeakMap<Server, Set<Mount>>();

/** Node serves an upgrade as a plain request if nobody listens for upgrades, which we have spoilt. */
function serveAsRequest(
  this: Server,
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  if (this.listenerCount('upgrade') > 1) return;
  const { method, url, httpVersion, rawHeaders } = request;
  const headers = rawHeaders.flatMap((name, at) =>
    at % 2 === 0 && name.toLowerCase() !== 'upgrade' ? `${name}: ${rawHeaders[at + 1]}\r\n` : [],
  );
  const text = `${method} ${url} HTTP/${httpVersion}\r\n${headers.join('')}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(text, 'latin1'), head]));
  this.emit(isSecure(this) ? 'secureConnection' : 'connection', socket);
}

function intercept(server: Server): Set<Mount> {
  const mounts = new Set<Mount>();
  const emit = server.emit.bind(server);
  server.emit = (event: string, ...args: unknown[]): boolean => {
    if (event === 'request' || event === 'upgrade') {
      for (const mount of mounts) if (Reflect.apply(mount[event], mount, args)) return true;
    }
    return emit(event, ...args);
  };
  // An HTTP/2 server makes requests of its streams only once somebody listens for them.
  if ('updateSettings' in server && server.listenerCount('stream') === 0)
    server.on('request', () => {});
  mounted.set(server, mounts);
  return mounts;
}

/** Gives the function that undoes it. */
export function mountOn(server: Server, mount: Mount): () => void {
  const mounts = mounted.get(server) ?? intercept(server);
  if (mounts.size === 0) server.on('upgrade', serveAsRequest);
  mounts.add(mount);
  return () => {
    mounts.delete(mount);
    if (mounts.size === 0) server.off('upgrade', serveAsRequest);
  };
}
