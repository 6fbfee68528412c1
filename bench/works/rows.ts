import { setTimeout } from 'node:timers/promises';
import { hearing, join } from '../clients';
import {
  compare,
  cpuFor,
  interleave,
  median,
  onBothCores,
  type Remote,
  type Row,
  startServer,
  untilConnections,
} from '../harness';
import { createMeter } from '../meter';
import { A_ROW, watchRows } from '../rows';
import { CHANGE_KINDS } from '../servers/panel';
import { openTab, type Tab } from '../tab';
import { visit } from '../visit';

const TARGET_KB = 25;
const SIZES = [3000, 300];
/** A server is measured over this many rows in all, so that each size has its share of garbage. */
const ROWS_IN_A_ROUND = 9000;

async function firstShowing(tab: Tab, server: Remote): Promise<Row> {
  await server.call('fill', 300);
  const meter = await createMeter(server.port);
  const kilobytes = (before: string): Promise<number> =>
    visit(tab, { port: meter.port, ready: A_ROW, before }, () => setTimeout(200)).then(
      () => meter.take() / 1000,
    );
  const ours = await kilobytes('');
  const plain = await kilobytes('delete window.DecompressionStream');
  return {
    work: 'The first showing of 300 rows on the wire, against a browser that cannot decompress',
    result: `${ours.toFixed(1)} against ${plain.toFixed(1)} kB`,
    target: `at most ${TARGET_KB} kB`,
    isMet: ours <= TARGET_KB,
  };
}

/** The CPU to replace all rows, and to change one, in milliseconds. */
async function onServer(server: Remote, rows: number): Promise<[number, number]> {
  await server.call('fill', rows);
  const client = await join(server);
  await server.call('fill', 0);
  await setTimeout(100);
  const times = ROWS_IN_A_ROUND / rows;
  const fills = await cpuFor(server, async () => {
    for (let at = 0; at < times; at++)
      await Promise.all([hearing(client, '"last":true'), server.call('fill', rows)]);
  });
  const kinds = Array.from({ length: times * 3 }, () => CHANGE_KINDS).flat();
  const changes = await cpuFor(server, async () => {
    for (const kind of kinds)
      await Promise.all([hearing(client, '[{'), server.call('change', kind)]);
  });
  client.leave();
  await untilConnections(server, 0);
  return [fills / times / 1000, changes / kinds.length / 1000];
}

async function onPage(tab: Tab, server: Remote): Promise<Row> {
  await server.call('fill', 300);
  const [large, small] = await visit(tab, { port: server.port, ready: A_ROW }, async () => {
    const timesToShow = await watchRows(tab);
    return interleave(SIZES, async (rows) => {
      await timesToShow([await server.call('fill', 0)]);
      await setTimeout(300);
      return median(await timesToShow([await server.call('fill', rows)]));
    });
  });
  return compare('Until 3,000 new rows show in Chromium, to 300', large, small, 'ms', 12);
}

export async function* rows(): AsyncIterable<Row> {
  const server = await startServer('rx-tau, jobs in a list');
  for (const size of SIZES) await onServer(server, size); // to warm it up
  const results = await interleave(SIZES, (size) => onServer(server, size));
  const works = [
    'CPU to replace 3,000 rows, to 300',
    'CPU to change one row of 3,000, to one of 300',
  ];
  for (const [at, work] of works.entries()) {
    const [large, small] = results.map((rounds) => rounds.map((round) => round[at] ?? NaN));
    yield compare(work, large, small, 'ms', 12);
  }
  const tab = await onBothCores(openTab);
  try {
    yield await onPage(tab, server);
    yield await firstShowing(tab, server);
  } finally {
    await Promise.all([tab.close(), server.stop()]);
  }
}
