import { joinMany } from '../clients';
import {
  compare,
  cpuFor,
  interleave,
  median,
  type Remote,
  type Row,
  startServer,
  untilConnections,
} from '../harness';

const CLIENTS = 1000;
const LABELS = 20;
const TICKS = 60;

/** A server that falls behind is charged until its last client has the last tick. */
async function measure(
  server: Remote,
  count = TICKS,
): Promise<{ cpuMs: number; delivered: number }> {
  const clients = await joinMany(server, CLIENTS);
  let ticks = 0;
  const finished = clients.map(
    (client) =>
      new Promise<void>((resolve) => {
        client.hear = (text) => {
          if (!text.includes(`"label-${LABELS - 1}"`)) return;
          ticks++;
          if (text.includes('!')) resolve();
        };
      }),
  );
  const cpu = await cpuFor(server, () =>
    Promise.all([server.call('tick', count, 30), ...finished]),
  );
  clients.forEach((client) => client.leave());
  await untilConnections(server, 0);
  return { cpuMs: cpu / count / 1000, delivered: ticks / (count * CLIENTS) };
}

export async function broadcast(): Promise<Row[]> {
  const names = [
    'rx-tau over WebSocket',
    'rx-tau, through map',
    'Socket.IO',
    'Socket.IO, batched',
  ] as const;
  const servers = await Promise.all(names.map((name) => startServer(name, LABELS)));
  for (const server of servers) await measure(server, TICKS / 4); // to warm it up
  const results = await interleave(servers, measure);
  await Promise.all(servers.map((server) => server.stop()));
  // Merging must not pass for speed, so the cost is for each tick that arrived.
  const [ours, mapped, each, batched] = results.map((rounds) =>
    rounds.map(({ cpuMs, delivered }) => cpuMs / delivered),
  );
  const delivered = median(results[0]?.map((round) => round.delivered) ?? []);
  return [
    compare(
      'CPU a tick of 20 labels to 1,000 clients, to Socket.IO with an emit a label',
      ours,
      each,
      'ms',
      1 / 3,
    ),
    compare('The same, to one hand-batched emit', ours, batched, 'ms', 1.5),
    compare(
      'The same, with each label bound through `map` for each client',
      mapped,
      batched,
      'ms',
      2,
    ),
    {
      work: 'The share of those ticks that rx-tau delivered and did not merge',
      result: `${(delivered * 100).toFixed(1)}%`,
    },
  ];
}
