// Many phones at one shared thing.
import { type Client, hearing, join } from './clients';
import { cpuFor, type Remote, startServer } from './harness';
import type { Subjects } from './servers/panel';

/** Runs some work on a new server that shows this. `env` is for its process. */
export async function withStage<T>(
  subject: Subjects,
  size: number,
  work: (server: Remote) => Promise<T>,
  env: NodeJS.ProcessEnv = {},
): Promise<T> {
  const server = await startServer('rx-tau, shared', 0, env);
  await server.call('stage', subject, size);
  return work(server).finally(() => server.stop());
}

/** Resolves once it has the whole of its layout. */
export const visitor = (server: Remote, resumes?: Client): Promise<Client> =>
  join(server, { features: ['window', 'revise'], isWhole: true, token: resumes?.token });

export async function visitors(server: Remote, count: number): Promise<Client[]> {
  const clients: Client[] = [];
  while (clients.length < count) clients.push(await visitor(server));
  return clients;
}

/** In KiB, for each phone after the first few. */
export const heapForEach = (
  subject: Subjects,
  size: number,
  count: number,
  env = {},
): Promise<number> =>
  withStage(
    subject,
    size,
    async (server) => {
      await visitors(server, 2);
      const before = await server.call('memory');
      await visitors(server, count);
      return ((await server.call('memory')).heap - before.heap) / count / 1024;
    },
    env,
  );

/** The server's CPU, in milliseconds, until all have heard the last of so many changes. */
export async function cpuForStep(
  server: Remote,
  clients: Client[],
  count = 1,
  last = 'END',
): Promise<number> {
  const all = (): Promise<unknown> =>
    Promise.all([...clients.map((client) => hearing(client, last)), server.call('step', count)]);
  return (await cpuFor(server, all)) / 1000;
}
