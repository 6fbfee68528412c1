import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ROUNDS } from './rounds';
import type { Commands, ServerName } from './servers/main';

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
  readonly otherPort: number;
  call<C extends keyof Commands>(
    command: C,
    ...args: Parameters<Commands[C]>
  ): Promise<Awaited<ReturnType<Commands[C]>>>;
  stop(): Promise<unknown>;
}

export async function startServer(
  name: ServerName,
  labels = 0,
  env: NodeJS.ProcessEnv = {},
): Promise<Remote> {
  const node = [
    process.execPath,
    '--expose-gc',
    ...process.execArgv,
    join(__dirname, 'servers/main.ts'),
    name,
    String(labels),
  ];
  const [command = '', ...args] = isPinned ? ['taskset', '-c', '0', ...node] : node;
  const child = spawn(command, args, {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  const waiting = new Map<number, (result: never) => void>();
  child.on('message', ([id, result]: [number, never]) => waiting.get(id)?.(result));
  const died = exited.then(() => Promise.reject(new Error(`${name} has died`)));
  const answer = <T>(id: number): Promise<T> =>
    Promise.race([new Promise<T>((resolve) => waiting.set(id, resolve)), died]);
  return {
    name,
    ...(await answer<Pick<Remote, 'port' | 'tauPort' | 'otherPort'>>(0)),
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

/** Each round's own ratio. */
export const ratios = (ours: number[], theirs: number[]): number[] =>
  ours.map((value, at) => value / (theirs[at] ?? NaN));

export interface Row {
  readonly work: string;
  readonly result: string;
  readonly target?: string;
  readonly isMet?: boolean;
}

/** The median of the rounds, with the lowest and the highest: `12 ms (10 to 15)`. */
export function spread(rounds: number[], unit: string, digits = 0): string {
  const [middle, low, high] = [0.5, 0, 1].map((share) => percentile(rounds, share).toFixed(digits));
  return `${middle}${unit === 'x' ? '' : ' '}${unit} (${low} to ${high})`;
}

/** A row for one figure, which should not pass `limit`. */
export function figure(work: string, rounds: number[], unit: string, limit?: number): Row {
  const row = { work, result: spread(rounds, unit) };
  if (limit === undefined) return row;
  return { ...row, target: `at most ${limit} ${unit}`, isMet: median(rounds) <= limit };
}

/** A row that compares two subjects, by each round's own ratio. */
export function compare(
  work: string,
  ours: number[] = [],
  theirs: number[] = [],
  unit: string,
  limit?: number,
): Row {
  const times = ratios(ours, theirs);
  const result = `${spread(times, 'x', 2)}: ${median(ours).toFixed(1)} against ${median(theirs).toFixed(1)} ${unit}`;
  if (limit === undefined) return { work, result };
  const target = `at most ${Number(limit.toFixed(2))}x`;
  return { work, result, target, isMet: median(times) <= limit };
}
