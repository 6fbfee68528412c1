import { setTimeout } from 'node:timers/promises';
import { createProxy } from '../../spec/support/proxy';
import {
  figure,
  interleave,
  median,
  onBothCores,
  type Remote,
  type Row,
  spread,
  startServer,
} from '../harness';
import { createMeter } from '../meter';
import { A_ROW, watchRows } from '../rows';
import { CHANGE_KINDS, type Change, type ChangeKind } from '../servers/panel';
import { openTab, type Tab } from '../tab';
import { slowed, visit } from '../visit';

const ROWS = 1000;
/** Each kind of change, three times. */
const CHANGES = [...CHANGE_KINDS, ...CHANGE_KINDS, ...CHANGE_KINDS];
/** Longer than a row takes to glide. */
const REST_MS = 250;

interface Round {
  readonly changes: { kind: ChangeKind; ms: number; bytes: number }[];
  readonly behindMs: number;
}

async function measure(tab: Tab, server: Remote, kinds: readonly ChangeKind[]): Promise<Round> {
  await server.call('fill', ROWS);
  const meter = await createMeter(server.port);
  const proxy = await createProxy(meter.port);
  const round = await visit(tab, { port: proxy.port, ready: A_ROW }, async () => {
    const timesToShow = await watchRows(tab);
    await setTimeout(500);
    const changes: Round['changes'] = [];
    await slowed(tab, async () => {
      for (const kind of kinds) {
        meter.take();
        const change = await server.call('change', kind);
        await setTimeout(REST_MS); // asking the page sooner would slow it
        const [ms = NaN] = await timesToShow([change]);
        changes.push({ kind, ms, bytes: meter.take() });
      }
    });
    Object.assign(proxy, { delayMs: 20, bitsPerSecond: 256_000 });
    const made: Change[] = [];
    for (const kind of CHANGES) {
      const [change] = await Promise.all([server.call('change', kind), setTimeout(250)]);
      made.push(change);
    }
    return { changes, behindMs: Math.max(...(await timesToShow(made))) };
  });
  await proxy.close();
  return round;
}

export async function list(): Promise<Row[]> {
  const servers = await Promise.all([
    startServer('rx-tau, jobs in a list'),
    startServer('rx-tau, jobs by show'),
  ]);
  const tab = await onBothCores(openTab);
  const [ours = [], again = []] = await interleave(servers, (server) =>
    measure(tab, server, server === servers[0] ? CHANGES : ['change']),
  ).finally(() => Promise.all([tab.close(), ...servers.map((server) => server.stop())]));

  function cost(work: string, rounds: Round[], kind: ChangeKind): Row {
    const each = rounds.map(({ changes }) => changes.filter((change) => change.kind === kind));
    const times = each.map((changes) => median(changes.map(({ ms }) => ms)));
    const bytes = Math.max(...each.flat().map((change) => change.bytes));
    const result = `${spread(times, 'ms')}, ${bytes.toLocaleString('en')} bytes`;
    if (rounds === again) return { work, result };
    return { work, result, target: '100 ms, 1 kB', isMet: median(times) <= 100 && bytes < 1000 };
  }
  const behind = (rounds: Round[]): number[] => rounds.map(({ behindMs }) => behindMs);
  return [
    cost('Changing one row of 1,000, until it shows in Chromium slowed four times', ours, 'change'),
    cost('Inserting one', ours, 'insert'),
    cost('Removing one', ours, 'remove'),
    cost('Moving one', ours, 'move'),
    cost('Changing one by calling `show` again', again, 'change'),
    figure(
      'The most that this list is behind, with four changes a second over 256 kbit/s',
      behind(ours),
      'ms',
      500,
    ),
    figure('The same by calling `show` again, in a run of 3 s', behind(again), 'ms'),
  ];
}
