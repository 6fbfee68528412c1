// Somebody who types an address seldom types `https://`, and a TLS port would answer with nothing.
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { deadline } from '../time/deadline';

/** The first byte of a TLS handshake. */
const HANDSHAKE = 0x16;

/** The browser keeps the fragment. The redirect is not for good, since `tls` may be turned off. */
function redirect({ headers, url = '' }: IncomingMessage, response: ServerResponse): void {
  const location = `https://${headers.host ?? ''}${url}`;
  const isWhole = /^[\w.:[\]-]+$/.test(headers.host ?? '') && /^\/[!-~]*$/.test(url);
  response.setHeader('content-type', 'text/plain; charset=utf-8');
  response.setHeader('connection', 'close');
  response.writeHead(isWhole ? 307 : 400, isWhole ? { location } : {});
  response.end('This port takes only https:// addresses.\n');
}

/** Sends requests without TLS to the same address with it. A socket has `ms` to show which it is. */
export function redirectPlainRequests(secure: Server, ms: number): void {
  const plain = createServer(redirect);
  const startTls = secure.listeners('connection');
  secure.removeAllListeners('connection').on('connection', (socket: Socket) => {
    const wait = deadline(ms).subscribe(() => socket.destroy());
    socket.on('error', () => socket.destroy()).on('close', () => wait.unsubscribe());
    socket.once('readable', () => {
      const first = socket.read() as Buffer | null;
      if (!first) return void socket.destroy();
      socket.unshift(first);
      if (first[0] !== HANDSHAKE) return void plain.emit('connection', socket);
      wait.unsubscribe();
      for (const listener of startTls) Reflect.apply(listener, secure, [socket]);
    });
  });
}
