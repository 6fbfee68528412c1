import { setTimeout } from 'node:timers/promises';
import { clickRepeatedly, join } from '../clients';
import { type Remote, type Row, startServer, untilConnections } from '../harness';
import type { Memory } from '../servers/main';

const MINUTES = 5;
const WORKERS = 100;
/** Compiled code and the collector's own bookkeeping move by about this much. */
const SLACK_BYTES = 2 ** 20;

/** Clients of both kinds join, click, and then leave, vanish, or stall until they are dropped. */
async function churn(server: Remote, seconds: number): Promise<{ visits: number; memory: Memory }> {
  const end = Date.now() + seconds * 1000;
  let visits = 0;
  async function work(): Promise<void> {
    while (Date.now() < end) {
      const visit = visits++;
      const client = await join({
        ...server,
        name: visit % 2 ? 'rx-tau over TAU' : 'rx-tau over WebSocket',
      });
      await clickRepeatedly(client, 10);
      if (visit % 3 === 0) client.leave();
      else if (visit % 3 === 1) client.vanish();
      else void setTimeout(5000, client.stall()).then(() => client.vanish());
      await setTimeout(500);
    }
  }
  await Promise.all([
    server.call('tick', seconds * 10, 10),
    ...Array.from({ length: WORKERS }, work),
  ]);
  await untilConnections(server, 0);
  return { visits, memory: await server.call('memory') };
}

export async function soak(): Promise<Row[]> {
  const server = await startServer('rx-tau, impatient', 5);
  const before = (await churn(server, 20)).memory; // to warm it up
  const { visits, memory: after } = await churn(server, MINUTES * 60);
  await server.stop();
  const mebibytes = ({ heap }: Memory): string => (heap / 2 ** 20).toFixed(2);
  return [
    {
      work: `Heap and handles before and after ${MINUTES} minutes in which ${visits.toLocaleString('en')} clients came and went`,
      result: `${mebibytes(before)} and ${mebibytes(after)} MiB; ${before.handles} and ${after.handles}`,
      target: 'within 1 MiB; equal',
      isMet: after.heap - before.heap <= SLACK_BYTES && after.handles === before.handles,
    },
  ];
}
