import { setTimeout } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../spec/support/chromium';
import { interleave, median, percentile, type Remote, type Row, startServer } from '../harness';
import { HOST } from '../servers/panel';

const SECONDS = 12;
const TAPS = 20;

/** Runs in the page. Both figures are taken just after a frame has been drawn. */
const PROBE = `{
  const text = (id) => document.querySelector('[data-id="' + id + '"]').textContent;
  window.probe = { lags: [], taps: [] };
  let tap;
  addEventListener('pointerup', ({ timeStamp }) => (tap = { timeStamp, count: text('count') }), true);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data: [shown, count] }) => {
    if (shown) probe.lags.push(Date.now() - shown);
    if (!tap || tap.count === count) return;
    probe.taps.push(performance.now() - tap.timeStamp);
    tap = undefined;
  };
  const frame = () => {
    port2.postMessage([parseInt(text('label-0')), text('count')]);
    requestAnimationFrame(frame);
  };
  frame();
}`;

interface Probe {
  readonly lags: number[];
  readonly taps: number[];
}

async function measure(browser: Browser, server: Remote): Promise<Probe> {
  const page = await browser.newPage({
    viewport: { width: 360, height: 640 },
    hasTouch: true,
    isMobile: true,
  });
  await page.goto(`http://${HOST}:${server.port}/`);
  const { x = 0, y = 0 } = (await page.getByRole('button').boundingBox()) ?? {};
  await (
    await page.context().newCDPSession(page)
  ).send('Emulation.setCPUThrottlingRate', { rate: 4 });
  const ticking = server.call('tick', (SECONDS + 4) * 30, 30);
  await setTimeout(1000);
  await page.evaluate(PROBE);
  for (let tap = 0; tap < TAPS; tap++)
    await Promise.all([page.touchscreen.tap(x + 20, y + 20), setTimeout((SECONDS * 1000) / TAPS)]);
  const probe = await page.evaluate<Probe>('probe');
  await ticking;
  await page.close();
  if (probe.taps.length < TAPS)
    throw new Error(`Only ${probe.taps.length} of ${TAPS} taps were answered in time`);
  return probe;
}

export async function page(): Promise<Row[]> {
  const [browser, server] = await Promise.all([
    launchChromium(),
    startServer('rx-tau over WebSocket', 500),
  ]);
  const [rounds = []] = await interleave([server], () => measure(browser, server)).finally(() =>
    Promise.all([browser.close(), server.stop()]),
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
      result: `${typical} ms, ${slowest} ms`,
      target: 'at most 100 ms',
      isMet: slowest <= 100,
    },
  ];
}
