// What a chart's line and a history cost. All runs in this process, with the test client.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BehaviorSubject, firstValueFrom, map, type Observable, range, Subject } from 'rxjs';
import { chart, type ChartPoint, type History, history } from '../../lib';
import { fileStore } from '../../lib/store';
import { connect } from '../../lib/testing';
import { compare, figure, interleave, type Row } from '../harness';

const WEEK_MS = 7 * 86_400_000;
const SPANS = [60_000, 3_600_000, 86_400_000, WEEK_MS];

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

function heapKiB(): number {
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1024;
}

/** The time until a phone has all the points, which come one by one. */
async function fill(count: number, direction: 1 | -1): Promise<number> {
  const point$ = new Subject<ChartPoint>();
  const content = chart({ id: 'chart', series: { point$ }, keep: count });
  const phone = await connect((connection) => connection.show(content));
  const start = performance.now();
  for (let at = 0; at < count; at++) point$.next({ value: at, timestamp: direction * at * 1000 });
  await phone.waitFor(() => phone.series('chart').point$?.length === count);
  const ms = performance.now() - start;
  await phone.close();
  return ms;
}

/** The bytes that are sent when an array of 10,000 points slides on by one. */
async function slide(): Promise<number> {
  const now = Date.now();
  const window = (from: number): ChartPoint[] =>
    Array.from({ length: 10_000 }, (_, at) => ({
      value: from + at,
      timestamp: now - 1e6 + from + at,
    }));
  const points$ = new BehaviorSubject(window(0));
  const content = chart({ series: { points$ }, keep: 10_000 });
  const phone = await connect((connection) => connection.show(content));
  const before = phone.packets.length;
  points$.next(window(1));
  await phone.waitFor(() => phone.packets.length > before);
  await phone.close();
  return JSON.stringify(phone.packets.slice(before)).length;
}

/** Noise with every digit in use, which is the hardest to thin and to compress. */
function week(perSecond: number): Observable<ChartPoint> {
  const start = Date.now() - WEEK_MS;
  return range((WEEK_MS / 1000) * perSecond).pipe(
    map((at) => ({ value: Math.random(), timestamp: start + (at * 1000) / perSecond })),
  );
}

async function slowestSpan(recorded: History): Promise<number> {
  let slowest = 0;
  for (const ms of SPANS) {
    const start = performance.now();
    await firstValueFrom(recorded.last(ms));
    slowest = Math.max(slowest, performance.now() - start);
  }
  return slowest;
}

async function record(perSecond: number): Promise<Record<'heap' | 'stored' | 'ms', number>> {
  const folder = mkdtempSync(join(tmpdir(), 'rx-tau-bench-'));
  const file = join(folder, 'state.json');
  const store = await fileStore(file);
  const before = heapKiB();
  const recorded = history(week(perSecond), { store, key: 'week' });
  await store.close();
  const heap = heapKiB() - before;
  const result = { heap, stored: statSync(file).size / 1024, ms: await slowestSpan(recorded) };
  rmSync(folder, { recursive: true });
  return result;
}

export async function* charts(): AsyncIterable<Row> {
  await fill(10_000, -1); // to warm it up
  for (const count of [1000, 10_000]) {
    const [newest, oldest] = await interleave([-1, 1] as const, (order) => fill(count, order));
    const work = `Filling a chart with ${count.toLocaleString('en')} points newest first, to oldest first`;
    yield compare(work, newest, oldest, 'ms', 3);
  }
  yield figure('Sent when an array of 10,000 points slides by one', [await slide()], 'bytes', 200);

  await record(1);
  const [rounds = []] = await interleave([10], record);
  const of = (name: keyof (typeof rounds)[number]): number[] => rounds.map((round) => round[name]);
  yield figure('A history of a week at ten readings a second, in memory', of('heap'), 'KiB', 1024);
  yield figure('The same, in the store', of('stored'), 'KiB', 1024);
  yield figure('Its slowest `last`, of a minute, an hour, a day and a week', of('ms'), 'ms', 20);
}
