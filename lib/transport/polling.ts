// The route of the sockets that plain HTTP carries. docs/protocol.md describes its requests.
import { newSecret } from '../connection/secret';
import type { BrowserSocket } from './browser-socket';
import { GONE, PollSocket } from './poll-socket';
import type { Route } from './router';
import type { SocketPool } from './socket-pool';

/** Holds the id of a socket, which is a secret and so stays out of the URL. */
const ID = 'tau-socket';

export function pollingRoute(
  pool: SocketPool,
  { build, run }: { build: string; run: string },
  onSocket: (socket: BrowserSocket) => void,
): Route {
  const sockets = new Map<unknown, PollSocket>();

  function open(remoteAddress: string | undefined): string {
    const id = newSecret();
    const socket = new PollSocket(remoteAddress, pool, () => sockets.delete(id));
    sockets.set(id, socket);
    onSocket(socket);
    return id;
  }

  return {
    takes: ({ method, headers }) => (method === 'POST' || method === 'DELETE') && ID in headers,
    isUnderWay: ({ headers }) => sockets.has(headers[ID]),
    handle(request, response) {
      const { [ID]: id, 'tau-send': send, 'tau-receive': receive } = request.headers;
      response.setHeader('content-type', 'application/x-ndjson');
      response.setHeader('cache-control', 'no-store');
      const socket = sockets.get(id);
      if (id === 'probe') {
        response.writeHead(204, { 'tau-build': build, 'tau-run': run }).end();
      } else if (id === 'new') {
        response.writeHead(204, { [ID]: open(request.socket.remoteAddress) }).end();
      } else if (!socket) {
        response.writeHead(GONE).end();
      } else if (request.method === 'DELETE') {
        socket.end('ended', true);
        response.writeHead(204).end();
      } else if (send === undefined) {
        socket.handleReceive(Number(receive), response);
      } else {
        socket.handleSend(Number(send), request, response);
      }
    },
  };
}
