import { clickRepeatedly, joinMany } from '../clients';
import { compare, cpuFor, interleave, type Remote, type Row, startServer } from '../harness';

const CLIENTS = 50;
const CLICKS_EACH = 2000;

async function measure(server: Remote): Promise<number> {
  const clients = await joinMany(server, CLIENTS);
  const cpu = await cpuFor(server, () =>
    Promise.all(clients.map((client) => clickRepeatedly(client, CLICKS_EACH))),
  );
  clients.forEach((client) => client.leave());
  return cpu / (CLIENTS * CLICKS_EACH);
}

export async function click(): Promise<Row[]> {
  const names = [
    'rx-tau over TAU',
    'bare net',
    'rx-tau over WebSocket',
    'bare ws',
    'Socket.IO',
  ] as const;
  const servers = await Promise.all(names.map((name) => startServer(name)));
  for (const server of servers) await measure(server); // to warm it up
  const [tau, net, ours, ws, io] = await interleave(servers, measure);
  await Promise.all(servers.map((server) => server.stop()));
  return [
    compare('CPU a click over TAU, to bare `net`', tau, net, 'µs', 1.25),
    compare('CPU a click over WebSocket, to bare `ws`', ours, ws, 'µs', 1.25),
    compare('The same, to Socket.IO', ours, io, 'µs', 1),
  ];
}
