import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Commands, ServerName } from './servers/main';

export const ROUNDS = 5;

const pinTo = (cores: string): boolean =>
  spawnSync('taskset', ['-acp', cores, String(process.pid)]).status === 0;

/** The load, and whatever it starts, has the second core. Each server gets the first. */
export const isPinned = availableParallelism() > 1 && pinTo('1');

/** Lets the processes that `start` starts use both cores. */
export async function onBothCores<T>(start: () => Promise<T>): Promise<T> {
  if (isPinned) pinTo('0,1');
  return start().finally(() => isPinned && pinTo('1'));
}

export interface Remote {
  readonly name: ServerName;
  readonly port: number;
  readonly tauPort: number;
  call<C extends keyof Commands>(
    command: C,
    ...args: Parameters<Commands[C]>
  ): Promise<Awaited<ReturnType<Commands[C]>>>;
  stop(): Promise<unknown>;
}

export async function startServer(name: ServerName, labels = 0): Promise<Remote> {
  const node = [
    process.execPath,
    '--expose-gc',
    '-r',
    'ts-node/register/transpile-only',
    join(__dirname, 'servers/main.ts'),
    name,
    String(labels),
  ];
  const [command = '', ...args] = isPinned ? ['taskset', '-c', '0', ...node] : node;
  const child = spawn(command, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  const exited = once(child, 'exit');
  const waiting = new Map<number, (result: never) => void>();
  child.on('message', ([id, result]: [number, never]) => waiting.get(id)?.(result));
  const died = exited.then(() => Promise.reject(new Error(`${name} has died`)));
  const answer = <T>(id: number): Promise<T> =>
    Promise.race([new Promise<T>((resolve) => waiting.set(id, resolve)), died]);
  return {
    name,
    ...(await answer<{ port: number; tauPort: number }>(0)),
    call(...call) {
      child.send([waiting.size, ...call]);
      return answer(waiting.size);
    },
    stop: () => (child.kill(), exited),
  };
}

/** The server's CPU time for some work, in microseconds. */
export async function cpuFor(server: Remote, work: () => Promise<unknown>): Promise<number> {
  const before = await server.call('cpuMicroseconds');
  await work();
  return (await server.call('cpuMicroseconds')) - before;
}

export async function untilConnections(server: Remote, count: number): Promise<void> {
  const deadline = Date.now() + 60_000;
  while ((await server.call('connections')) !== count) {
    if (Date.now() > deadline) throw new Error(`${server.name} never had ${count} connections`);
    await setTimeout(20);
  }
}

export const percentile = (values: number[], share: number): number =>
  [...values].sort((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? NaN;

export const median = (values: number[]): number => percentile(values, 0.5);

/** Measures each subject in turn, round after round, so that a noisy spell falls on all alike. */
export async function interleave<S, R>(
  subjects: readonly S[],
  measure: (subject: S) => Promise<R>,
): Promise<R[][]> {
  const results = subjects.map((): R[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, subject] of subjects.entries()) results[at]?.push(await measure(subject));
  }
  return results;
}

/** The median of each round's own ratio. */
export const ratio = (ours: number[] = [], theirs: number[] = []): number =>
  median(ours.map((value, at) => value / (theirs[at] ?? NaN)));

export interface Row {
  readonly work: string;
  readonly result: string;
  readonly target?: string;
  readonly isMet?: boolean;
}

/** A row that compares two subjects' rounds. */
export function compare(
  work: string,
  ours: number[] = [],
  theirs: number[] = [],
  unit: string,
  limit?: number,
): Row {
  const times = ratio(ours, theirs);
  const result = `${times.toFixed(2)}x (${median(ours).toFixed(1)} against ${median(theirs).toFixed(1)} ${unit})`;
  return limit === undefined
    ? { work, result }
    : { work, result, target: `at most ${Number(limit.toFixed(2))}x`, isMet: times <= limit };
}
