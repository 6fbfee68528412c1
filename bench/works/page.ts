import { setTimeout } from 'node:timers/promises';
import {
  interleave,
  median,
  onBothCores,
  percentile,
  type Remote,
  type Row,
  startServer,
} from '../harness';
import { openTab, type Tab } from '../tab';
import { GO, slowed, timeTaps, visit, watch } from '../visit';

const SECONDS = 12;
const TAPS = 20;

const READ_TIME = `() => parseInt(document.querySelector('[data-id=label-0]').textContent) || undefined`;

interface Probe {
  readonly lags: number[];
  readonly taps: number[];
}

async function flood(tab: Tab, server: Remote): Promise<Probe> {
  const ticking = server.call('tick', (SECONDS + 2) * 30, 30);
  await setTimeout(1000);
  const times = await watch<number>(tab, 'time', READ_TIME);
  const taps = await timeTaps(tab, TAPS, (SECONDS * 1000) / TAPS);
  // Each value is as old as it gets just before the next one shows.
  const seen = await times();
  const lags = seen.slice(1).map(({ at }, index) => at - (seen[index]?.value ?? NaN));
  await ticking;
  return { lags, taps };
}

const measure = (tab: Tab, server: Remote): Promise<Probe> =>
  visit(tab, { port: server.port, ready: GO }, () => slowed(tab, () => flood(tab, server)));

export async function page(): Promise<Row[]> {
  const server = await startServer('rx-tau over WebSocket', 500);
  // Its throttle is a thread that spins, and it draws in software, so one core is not enough.
  const tab = await onBothCores(openTab);
  const [rounds = []] = await interleave([server], () => measure(tab, server)).finally(() =>
    Promise.all([tab.close(), server.stop()]),
  );
  const over = (pick: (probe: Probe) => number): number => Math.round(median(rounds.map(pick)));
  const early = over(({ lags }) => median(lags.slice(0, lags.length / 4)));
  const late = over(({ lags }) => median(lags.slice(-lags.length / 4)));
  const [typical, slowest] = [
    over(({ taps }) => median(taps)),
    over(({ taps }) => percentile(taps, 1)),
  ];
  return [
    {
      work: `Lag of 500 labels at 30 changes a second in Chromium slowed four times, first and last ${SECONDS / 4} s`,
      result: `${early} ms, then ${late} ms`,
      target: 'no growth beyond a tick',
      isMet: late <= early + 1000 / 30,
    },
    {
      work: `From a tap to its answer on that screen, median and slowest of ${TAPS}`,
      result: `${typical} ms, ${slowest} ms (${Math.round(Math.max(...rounds.flatMap(({ taps }) => taps)))} ms in the worst round)`,
      target: 'at most 100 ms',
      isMet: slowest <= 100,
    },
  ];
}
