import { cpuForStep, heapForEach, visitors, withStage } from '../crowd';
import { compare, figure, interleave, type Row } from '../harness';

const ROOMY = { ROOMY: '1' };
const CHANGES = 100;

/** The CPU for one change, with one phone online. */
const change = (rows: number, away: number): Promise<number> =>
  withStage(
    'list',
    rows,
    async (server) => {
      for (const client of await visitors(server, away)) client.vanish();
      const online = await visitors(server, 1);
      await server.call('memory'); // so that their garbage is not counted
      const times: number[] = [];
      const count = (CHANGES * 1000) / rows;
      while (times.length < 1.5 * count) times.push(await cpuForStep(server, online));
      return times.slice(-count).reduce((sum, time) => sum + time) / count;
    },
    ROOMY,
  );

export async function* away(): AsyncIterable<Row> {
  const [labels = [], long = [], controls = []] = await interleave(
    [
      ['list', 1000],
      ['list', 10_000],
      ['controls', 1000],
    ] as const,
    ([subject, rows]) => heapForEach(subject, rows, 4, ROOMY),
  );
  yield figure(
    'Heap for each phone at a list of 1,000 bound labels that is not windowed',
    labels,
    'KiB',
    2048,
  );
  yield figure('The same at 10,000', long, 'KiB', 20_480);
  yield figure('The same at 1,000 rows of a bound label and a button', controls, 'KiB');
  for (const [rows, count] of [
    [1000, 100],
    [10_000, 10],
  ] as const) {
    const [many, alone] = await interleave([count, 0], (away) => change(rows, away));
    const work = `CPU for one change to a list of ${rows.toLocaleString('en')} with ${count} phones away, to none away`;
    yield compare(work, many, alone, 'ms', 1.5);
  }
}
