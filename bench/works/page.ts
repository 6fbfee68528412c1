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
import { HOST } from '../servers/panel';
import { openTab, type Tab } from '../tab';

const SECONDS = 12;
const TAPS = 20;
/** How long a finger is down. The time to the answer counts from when it lifts. */
const CONTACT_MS = 60;

/** Runs in the page. Both figures are taken just after a frame has been drawn. */
const PROBE = `{
  const text = (id) => document.querySelector('[data-id="' + id + '"]').textContent;
  window.probe = { lags: [], taps: [] };
  const lifts = [];
  addEventListener('pointerup', ({ timeStamp }) => lifts.push(timeStamp), true);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data: [shown, count] }) => {
    if (shown) probe.lags.push(Date.now() - shown);
    while (probe.taps.length < count) probe.taps.push(performance.now() - lifts[probe.taps.length]);
  };
  const frame = () => {
    port2.postMessage([parseInt(text('label-0')), Number(text('count').slice(8))]);
    requestAnimationFrame(frame);
  };
  frame();
}`;

interface Probe {
  readonly lags: number[];
  readonly taps: number[];
}

async function measure({ send, evaluate }: Tab, server: Remote): Promise<Probe> {
  await send('Page.navigate', { url: `http://${HOST}:${server.port}/` });
  const button = `document.querySelector('[data-id=go]')?.getBoundingClientRect().toJSON()`;
  let box: { x: number; y: number } | undefined;
  while (!(box = await evaluate(button))) await setTimeout(50);
  const touchPoints = [{ x: box.x + 20, y: box.y + 20 }];

  await send('Emulation.setCPUThrottlingRate', { rate: 4 });
  const ticking = server.call('tick', (SECONDS + 3) * 30, 30);
  await setTimeout(1000);
  await evaluate(PROBE);
  for (let tap = 0; tap < TAPS; tap++) {
    void send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
    await setTimeout(CONTACT_MS);
    void send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await setTimeout((SECONDS * 1000) / TAPS - CONTACT_MS);
  }
  const probe = await evaluate<Probe>('probe');
  await ticking;
  await send('Emulation.setCPUThrottlingRate', { rate: 1 });
  await evaluate('sessionStorage.clear()'); // or the next round would resume this one
  await send('Page.navigate', { url: 'about:blank' });
  if (probe.taps.length < TAPS)
    throw new Error(`Only ${probe.taps.length} of ${TAPS} taps were answered`);
  return probe;
}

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
