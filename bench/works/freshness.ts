import { createProxy } from '../../spec/support/proxy';
import { join } from '../clients';
import { figure, interleave, percentile, type Remote, type Row, startServer } from '../harness';

const SECONDS = 5;
const PER_SECOND = 10_000;
const TARGET_MS = 150;

/** Looks at the label every 5 ms, and gives the 99th percentile of its age beyond the link's delay. */
async function measure([server, delayMs]: readonly [Remote, number]): Promise<number> {
  const proxy = await createProxy(server.port, { delayMs, bitsPerSecond: 256_000 });
  const client = await join({ ...server, port: proxy.port });
  const ages: number[] = [];
  let shown: number | undefined;
  client.hear = (text) => (shown = Number(/"(\d{13})/.exec(text)?.[1]) || shown);
  const looking = setInterval(() => shown && ages.push(Date.now() - shown - delayMs), 5);
  await server.call('tick', SECONDS * PER_SECOND, PER_SECOND);
  clearInterval(looking);
  client.vanish();
  await proxy.close();
  return percentile(ages, 0.99);
}

export async function freshness(): Promise<Row[]> {
  const start = (name: Remote['name']): Promise<Remote> => startServer(name, 1);
  const servers = await Promise.all([
    start('rx-tau over WebSocket'),
    start('Socket.IO'),
    start('Socket.IO, volatile'),
  ]);
  const [ours, io, volatile] = servers;
  const results = await interleave(
    [
      [ours, 20],
      [ours, 150],
      [io, 20],
      [volatile, 20],
    ] as const,
    measure,
  );
  await Promise.all(servers.map((server) => server.stop()));
  const works = [
    'Age of a label at 10,000 updates a second over 256 kbit/s, beyond a delay of 20 ms',
    'The same, beyond a delay of 150 ms',
    `The same for Socket.IO at 20 ms, in a run of ${SECONDS} s`,
    'The same for its volatile emit',
  ];
  return works.map((work, at) =>
    figure(work, results[at] ?? [], 'ms', at < 2 ? TARGET_MS : undefined),
  );
}
