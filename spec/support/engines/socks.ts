// WebKit cannot be told what a name means, so it and Firefox go through this SOCKS5 proxy.
// It takes every name under .test to loopback, and refuses all others without looking them up.
import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

const NO_LOGIN = Buffer.from([5, 0]);
const [CONNECTED, FORBIDDEN, REFUSED] = [0, 2, 5].map((code) =>
  Buffer.from([5, code, 0, 1, 0, 0, 0, 0, 0, 0]),
);
const BY_NAME = 3;

async function relay(client: Socket) {
  await once(client, 'data');
  client.write(NO_LOGIN);
  const [request] = await once(client, 'data');
  const host =
    request[3] === BY_NAME ? String(request.subarray(5, -2)) : request.subarray(4, -2).join('.');
  if (!/\.test$|^localhost$|^127\.0\.0\.1$/.test(host)) return client.end(FORBIDDEN);

  const port = request.readUInt16BE(request.length - 2);
  const server = connect({ port, host: '127.0.0.1', noDelay: true });
  client.on('close', () => server.destroy());
  await once(server, 'connect');
  server.on('error', () => client.destroy());
  client.write(CONNECTED);
  client.pipe(server).pipe(client);
}

export async function startSocks() {
  const clients = new Set<Socket>();
  const proxy = createServer({ noDelay: true }, (client) => {
    clients.add(client);
    client.on('error', () => client.destroy()).on('close', () => clients.delete(client));
    relay(client).catch(() => client.end(REFUSED));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return {
    port: (proxy.address() as AddressInfo).port,
    close() {
      clients.forEach((client) => client.destroy());
      proxy.close();
    },
  };
}
