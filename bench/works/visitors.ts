import { setTimeout } from 'node:timers/promises';
import { visitor, withStage } from '../crowd';
import type { Row } from '../harness';

const VISITORS = 1000;

const passersBy = (rows: number): Promise<Row> =>
  withStage(
    'table',
    rows,
    async (server) => {
      let last = await visitor(server);
      for (let count = 1; count < VISITORS; count++) {
        last.vanish();
        last = await visitor(server);
      }
      last.vanish();
      await setTimeout(50);
      const before = await server.call('connections');
      await visitor(server, last);
      const canResume = (await server.call('connections')) === before;
      const { heap } = await server.call('memory');
      return {
        work: `1,000 visitors in turn to a table of ${rows.toLocaleString('en')} rows, under a 256 MB heap`,
        result: `${(heap / 2 ** 20).toFixed(0)} MiB, with ${await server.call('connections')} that may resume`,
        target: 'it lives, and the last can resume',
        isMet: canResume,
      };
    },
    { NODE_OPTIONS: '--max-old-space-size=256' },
  );

export async function* visitors(): AsyncIterable<Row> {
  for (const rows of [500, 5000]) yield await passersBy(rows);
}
