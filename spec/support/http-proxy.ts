// An HTTP proxy that buffers: it passes on no request and no response until it has the whole.
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { listening, request } from './http';

/** `webSockets` is what it does with one: `pass`, `refuse`, `hang` before it opens or `mute` after. */
export async function bufferingProxy(target, webSockets = 'refuse') {
  const proxy = { target, webSockets, upgrades: 0, sends: 0 };
  const server = createServer(async (incoming, response) => {
    const aborter = new AbortController();
    response.on('close', () => aborter.abort());
    const { url, method, headers } = incoming;
    if ('tau-send' in headers) proxy.sends++;
    try {
      const options = { method, headers, body: await buffer(incoming), signal: aborter.signal };
      const answer = await request(`http://127.0.0.1:${proxy.target}${url}`, options);
      response.writeHead(answer.status, answer.headers).end(answer.bytes);
    } catch {
      response.writeHead(502).end('Bad gateway');
    }
  });
  server.on('upgrade', ({ url, headers }, socket) => {
    proxy.upgrades++;
    if (proxy.webSockets === 'hang') return;
    if (proxy.webSockets === 'refuse') return socket.end('HTTP/1.1 400 Bad Request\r\n\r\n');
    const upstream = connect(proxy.target, '127.0.0.1').on('error', () => socket.destroy());
    const lines = Object.entries(headers).map((pair) => `${pair.join(': ')}\r\n`);
    upstream.write(`GET ${url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    socket.on('close', () => upstream.destroy());
    if (proxy.webSockets === 'mute') upstream.once('data', (head) => socket.write(head));
    else socket.pipe(upstream).pipe(socket);
  });
  return Object.assign(proxy, { port: await listening(server) });
}
