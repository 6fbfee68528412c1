import { joinMany } from '../clients';
import { compare, interleave, type Row, startServer, untilConnections } from '../harness';
import type { ServerName } from '../servers/main';

const CLIENTS = 5000;

async function measure(name: ServerName): Promise<{ heap: number; rss: number }> {
  const server = await startServer(name);
  // A first crowd has the code compiled and the young generation grown.
  (await joinMany(server, 500)).forEach((client) => client.leave());
  await untilConnections(server, 0);
  const before = await server.call('memory');
  const clients = await joinMany(server, CLIENTS);
  const after = await server.call('memory');
  clients.forEach((client) => client.vanish());
  await server.stop();
  return {
    heap: (after.heap - before.heap) / CLIENTS / 1024,
    rss: (after.rss - before.rss) / CLIENTS / 1024,
  };
}

export async function memory(): Promise<Row[]> {
  const results = await interleave(
    ['rx-tau over WebSocket', 'rx-tau over TAU', 'Socket.IO'] as const,
    measure,
  );
  return (['heap', 'rss'] as const).flatMap((kind) => {
    const [browser, tau, io] = results.map((rounds) => rounds.map((round) => round[kind]));
    const name = kind === 'heap' ? 'Heap' : 'Resident memory';
    return [
      compare(`${name} for each of 5,000 idle browsers, to Socket.IO`, browser, io, 'KiB', 1),
      compare('The same for TAU clients', tau, io, 'KiB', 1),
    ];
  });
}
