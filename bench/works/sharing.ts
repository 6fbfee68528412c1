import { cpuForStep, visitors, withStage } from '../crowd';
import {
  compare,
  figure,
  interleave,
  median,
  onBothCores,
  type Remote,
  type Row,
  startServer,
} from '../harness';
import { openTab, type Tab } from '../tab';
import { until, visit } from '../visit';

const LINES_ON_PAGE = 30;

const linesTo = (phones: number, lines: number): Promise<number> =>
  withStage('log', 200, async (server) => {
    const clients = await visitors(server, phones);
    await cpuForStep(server, clients, 5000); // to warm it up
    return cpuForStep(server, clients, lines);
  });

/** The page's time in tasks, which takes in layout and paint, for each line. */
async function lineOnPage(tab: Tab, server: Remote, keep: number): Promise<number> {
  await server.call('stage', 'log', keep);
  return visit(tab, { port: server.port, ready: '.lines p' }, async () => {
    await tab.send('Performance.enable', { timeDomain: 'threadTicks' });
    await tab.evaluate(`window.added = 0, new MutationObserver(() => added++)
      .observe(document.querySelector('.lines'), { childList: true, subtree: true })`);
    async function busyMs(): Promise<number> {
      const { metrics } = (await tab.send('Performance.getMetrics', {})) as {
        metrics: { name: string; value: number }[];
      };
      return (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN) * 1000;
    }
    const times: number[] = [];
    while (times.length < LINES_ON_PAGE) {
      const before = await busyMs();
      await server.call('step', 1);
      await until(tab, `added > ${times.length}`);
      await tab.send('Runtime.evaluate', {
        expression:
          'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))',
        awaitPromise: true,
      });
      times.push((await busyMs()) - before);
    }
    return median(times);
  });
}

const stallFor = (bytes: number): Promise<number> =>
  withStage('picture', bytes, async (server) => {
    const clients = await visitors(server, 10);
    await server.call('stall', true);
    await cpuForStep(server, clients, 1, 'SetImageRefForElem');
    return server.call('stall', false);
  });

export async function* sharing(): AsyncIterable<Row> {
  for (const lines of [10_000, 100_000]) {
    const [ten, one] = await interleave([10, 1], (phones) => linesTo(phones, lines));
    yield compare(
      `CPU for ${lines.toLocaleString('en')} coloured log lines to ten phones, to one`,
      ten,
      one,
      'ms',
      2,
    );
  }
  const [usual = [], large = []] = await interleave([3.5e6, 30e6], stallFor);
  yield figure('The longest stall while a picture of 3.5 MB goes to ten phones', usual, 'ms', 50);
  yield figure('The same for 30 MB', large, 'ms');
  const server = await startServer('rx-tau, shared');
  const tab = await onBothCores(openTab);
  const [long, short] = await interleave([10_000, 200], (keep) =>
    lineOnPage(tab, server, keep),
  ).finally(() => Promise.all([tab.close(), server.stop()]));
  yield compare(
    "The page's CPU for one more line with `keep: 10000`, to 200",
    long,
    short,
    'ms',
    2,
  );
}
