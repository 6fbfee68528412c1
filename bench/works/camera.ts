import { setTimeout } from 'node:timers/promises';
import { createProxy } from '../../spec/support/proxy';
import {
  figure,
  interleave,
  median,
  onBothCores,
  percentile,
  type Remote,
  type Row,
  spread,
  startServer,
} from '../harness';
import { CAMERA } from '../servers/panel';
import { openTab, type Tab } from '../tab';
import { GO, type Sighting, timeTaps, visit, watch } from '../visit';

const { width, frames, bits } = CAMERA;
const PER_SECOND = 30;
/** The server needs a few round trips to learn what the link can carry. */
const SETTLE_MS = 1500;
/** Chromium holds back messages and pictures while a finger is down, so taps come after these. */
const COUNTED_FRAMES = 135;
const SLOW = 2_000_000;

/** Runs in the page, and reads the number that is painted on the picture. */
const READ_NUMBER = `(() => {
  const context = new OffscreenCanvas(${bits}, 1).getContext('2d', { willReadFrequently: true });
  context.imageSmoothingEnabled = false;
  return () => {
    const img = document.querySelector('img');
    if (!img?.naturalWidth) return;
    context.clearRect(0, 0, ${bits}, 1);
    context.drawImage(img, 0, 8, ${width}, 16, 0, 0, ${bits}, 1);
    const { data } = context.getImageData(0, 0, ${bits}, 1);
    let number = 0;
    for (let bit = 0; bit < ${bits}; bit++) number |= (data[bit * 4] >> 7) << bit;
    return data[3] ? number : undefined;
  };
})()`;

interface Film {
  readonly perSecond: number;
  /** The greatest age of a picture when it appears, since the camera took it. */
  readonly newMs: number;
  /** The age of whatever is on the screen: the 99th percentile over time. */
  readonly ageMs: number;
  readonly tapMs: number;
  readonly idleTapMs: number;
}

function judge(seen: Sighting<number>[], start: number): Omit<Film, 'tapMs' | 'idleTapMs'> {
  const takenAt = (number: number): number => start + ((number + 1) * 1000) / PER_SECOND;
  const [from, to] = [start + SETTLE_MS, takenAt(COUNTED_FRAMES - 1)];
  const ages: number[] = [];
  for (let now = from; now < to; now += 5)
    ages.push(now - takenAt(seen.findLast(({ at }) => at <= now)?.value ?? 0));
  const shown = seen.filter(({ at }) => at >= from && at < to);
  return {
    perSecond: (shown.length * 1000) / (to - from),
    newMs: Math.max(...shown.map(({ at, value }) => at - takenAt(value))),
    ageMs: percentile(ages, 0.99),
  };
}

async function measure(
  tab: Tab,
  server: Remote,
  [how, bitsPerSecond]: readonly ['rx-tau' | 'MJPEG', number?],
): Promise<Film> {
  const isOurs = how === 'rx-tau';
  const proxy = await createProxy(isOurs ? server.port : server.otherPort, { delayMs: 50 });
  const taps = async (count: number): Promise<number> =>
    isOurs ? median(await timeTaps(tab, count, 310)) : NaN;
  const film = await visit(tab, { port: proxy.port, ready: isOurs ? GO : 'img' }, async () => {
    const idleTapMs = bitsPerSecond ? NaN : await taps(5);
    proxy.bitsPerSecond = bitsPerSecond;
    const numbers = await watch<number>(tab, 'number', READ_NUMBER);
    const [start, tapMs] = await Promise.all([
      server.call('tick', isOurs ? frames : COUNTED_FRAMES, PER_SECOND),
      setTimeout((COUNTED_FRAMES * 1000) / PER_SECOND).then(() => taps(7)),
    ]);
    return { ...judge(await numbers(), start), tapMs, idleTapMs };
  });
  await proxy.close();
  return film;
}

export async function camera(): Promise<Row[]> {
  const server = await startServer('camera');
  const tab = await onBothCores(openTab);
  const [ours = [], mjpeg = [], oursSlow = [], mjpegSlow = []] = await interleave(
    [['rx-tau'], ['MJPEG'], ['rx-tau', SLOW], ['MJPEG', SLOW]] as const,
    (subject) => measure(tab, server, subject),
  ).finally(() => Promise.all([tab.close(), server.stop()]));
  const all = (films: Film[], name: keyof Film): number[] => films.map((film) => film[name]);
  const summary = (films: Film[]): string =>
    `${spread(all(films, 'perSecond'), 'a second', 1)}, ${spread(all(films, 'ageMs'), 'ms')} old`;
  return [
    {
      work: 'A camera in Chromium: 50 kB pictures at 30 a second, with a 100 ms round trip',
      result: summary(ours),
      target: '27 a second',
      isMet: median(all(ours, 'perSecond')) >= 27,
    },
    { work: 'The same as MJPEG over HTTP', result: summary(mjpeg) },
    figure(
      `How much later a tap is answered beside that camera than on the idle link, where it takes ${Math.round(median(all(ours, 'idleTapMs')))} ms`,
      ours.map(({ tapMs, idleTapMs }) => tapMs - idleTapMs),
      'ms',
      50,
    ),
    {
      work: 'That camera over 2 Mbit/s',
      result: spread(all(oursSlow, 'perSecond'), 'a second', 1),
    },
    figure("A picture's age there when it appears", all(oursSlow, 'newMs'), 'ms', 500),
    figure('Its age just before the next replaces it', all(oursSlow, 'ageMs'), 'ms', 500),
    {
      work: `The same as MJPEG, in a run of ${COUNTED_FRAMES / PER_SECOND} s`,
      result: summary(mjpegSlow),
    },
    figure(
      'From a tap to its answer beside the camera over 2 Mbit/s',
      all(oursSlow, 'tapMs'),
      'ms',
      250,
    ),
  ];
}
