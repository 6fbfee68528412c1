import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { HOST } from './servers/panel';

export interface Meter {
  readonly port: number;
  /** The bytes since the last call. */
  take(): number;
}

/** A relay that counts what a server writes to its WebSockets, with their handshakes and framing. */
export async function createMeter(target: number): Promise<Meter> {
  let bytes = 0;
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port: target, host: HOST, noDelay: true });
    let counts = false;
    upstream.on('data', (data: Buffer) => {
      counts ||= data.toString('latin1', 0, 12) === 'HTTP/1.1 101';
      if (counts) bytes += data.length;
    });
    client.pipe(upstream).pipe(client);
    client.on('error', () => upstream.destroy());
    upstream.on('error', () => client.destroy());
  });
  await once(server.listen(0, HOST).unref(), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    take() {
      const taken = bytes;
      bytes = 0;
      return taken;
    },
  };
}
