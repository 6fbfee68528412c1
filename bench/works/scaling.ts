import { hearing, join, joinMany } from '../clients';
import {
  compare,
  cpuFor,
  interleave,
  type Remote,
  type Row,
  startServer,
  untilConnections,
} from '../harness';

const SIZES = [10_000, 1000];
const SHOWS = 30;

/** Building, binding, encoding and writing a layout, and ending the last one. */
async function show(server: Remote, elements: number): Promise<number> {
  const client = await join(server);
  const cpu = await cpuFor(server, async () => {
    for (let at = 0; at < SHOWS; at++)
      await Promise.all([hearing(client, `label-${elements - 2}`), server.call('show', elements)]);
  });
  client.leave();
  await untilConnections(server, 0);
  return cpu / SHOWS / 1000;
}

/** All are there at once, and all bind one shared subject. */
async function joinAndLeave(server: Remote, count: number): Promise<number> {
  const cpu = await cpuFor(server, async () => {
    (await joinMany(server, count)).forEach((client) => client.leave());
    await untilConnections(server, 0);
  });
  return cpu / 1000;
}

export async function scaling(): Promise<Row[]> {
  const server = await startServer('rx-tau over WebSocket', 1);
  const rows: Row[] = [];
  const works = [
    ['CPU to show 10,000 elements, to 1,000', show],
    ['CPU for 10,000 clients to join and leave, to 1,000', joinAndLeave],
  ] as const;
  for (const [work, measure] of works) {
    for (const size of SIZES) await measure(server, size); // to warm it up
    const [large, small] = await interleave(SIZES, (size) => measure(server, size));
    rows.push(compare(work, large, small, 'ms', 12));
  }
  await server.stop();
  return rows;
}
