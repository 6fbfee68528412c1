import { setTimeout } from 'node:timers/promises';
import { createProxy } from '../../spec/support/proxy';
import { heapForEach } from '../crowd';
import {
  compare,
  figure,
  interleave,
  onBothCores,
  type Remote,
  type Row,
  startServer,
} from '../harness';
import { openTab, type Tab } from '../tab';
import { visit } from '../visit';

const SIZES = [10_000, 100_000];
const CELL = '.tableCell';
const rowsOf = (size: number): string => `${size.toLocaleString('en')} rows`;

/** Runs before the page, and notes when the first frame with a cell has been drawn. */
const NOTE_FIRST_SCREEN = `requestAnimationFrame(function look() {
  if (document.querySelector('${CELL}')) setTimeout(() => (window.firstScreenMs = performance.now()));
  else requestAnimationFrame(look);
})`;

/**
 * Runs in the page. Each frame, it notes how long a gap has been in view, and how far a row has
 * moved other than by the scroll.
 */
const WATCH_FLING = `{
  const page = document.querySelector('.page');
  const fling = (window.fling = { emptyMs: 0, jumpPx: 0, since: undefined, last: undefined });
  requestAnimationFrame(function look() {
    requestAnimationFrame(look);
    const now = performance.now();
    const isInView = (row) => {
      const { top, bottom } = row.getBoundingClientRect();
      return bottom > 0 && top < innerHeight;
    };
    fling.emptyMs = Math.max(fling.emptyMs, now - (fling.since ?? now));
    fling.since = [...document.querySelectorAll('.gap')].some(isInView) ? (fling.since ?? now) : undefined;
    const offsetOf = (row) => row.getBoundingClientRect().top + page.scrollTop;
    if (fling.last?.row.isConnected)
      fling.jumpPx = Math.max(fling.jumpPx, Math.abs(offsetOf(fling.last.row) - fling.last.offset));
    const row = [...document.querySelectorAll('tbody .tableRow')].find(isInView);
    fling.last = row && { row, offset: offsetOf(row) };
  });
}`;

async function firstScreen(tab: Tab, server: Remote, size: number): Promise<number> {
  await server.call('stage', 'table', size);
  return visit(tab, { port: server.port, ready: CELL, before: NOTE_FIRST_SCREEN }, async () => {
    await setTimeout(200);
    return tab.evaluate<number>('firstScreenMs');
  });
}

interface Fling {
  readonly emptyMs: number;
  readonly jumpPx: number;
}

async function fling(tab: Tab, server: Remote, size: number): Promise<Fling> {
  await server.call('stage', 'table', size);
  const proxy = await createProxy(server.port, { delayMs: 50 });
  const seen = await visit(tab, { port: proxy.port, ready: CELL }, async () => {
    await setTimeout(300);
    await tab.evaluate(WATCH_FLING);
    for (const yDistance of [-6000, -6000, 6000])
      await tab.send('Input.synthesizeScrollGesture', { x: 180, y: 320, yDistance, speed: 6000 });
    await setTimeout(400);
    if ((await tab.evaluate<number>(`document.querySelector('.page').scrollTop`)) < 3000)
      throw new Error('The table did not scroll');
    return tab.evaluate<Fling>('({ emptyMs: fling.emptyMs, jumpPx: fling.jumpPx })');
  });
  await proxy.close();
  return seen;
}

export async function* windows(): AsyncIterable<Row> {
  const heaps = await interleave(SIZES, (size) => heapForEach('table', size, 20));
  for (const [at, size] of SIZES.entries())
    yield figure(
      `Heap for each further phone at a table of ${rowsOf(size)} and 3 columns`,
      heaps[at] ?? [],
      'KiB',
      1024,
    );
  const server = await startServer('rx-tau, shared');
  const tab = await onBothCores(openTab);
  try {
    await firstScreen(tab, server, 1000); // to warm both up
    const [short, ...long] = await interleave([100, ...SIZES], (size) =>
      firstScreen(tab, server, size),
    );
    for (const [at, size] of SIZES.entries())
      yield compare(
        `The first screen of ${rowsOf(size)} in Chromium, to that of 100`,
        long[at],
        short,
        'ms',
        2,
      );
    const flings = await interleave(SIZES, (size) => fling(tab, server, size));
    for (const [at, size] of SIZES.entries()) {
      const all = (name: keyof Fling): number[] => flings[at]?.map((each) => each[name]) ?? [];
      const work = `The longest that rows are empty, scrolling ${rowsOf(size)} at 6,000 px a second over a 100 ms round trip`;
      yield figure(work, all('emptyMs'), 'ms', 300);
      yield figure('The furthest that a row jumps meanwhile', all('jumpPx'), 'px', 1);
    }
  } finally {
    await Promise.all([tab.close(), server.stop()]);
  }
}
