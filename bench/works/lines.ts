// `rx-tau run`: how it takes a flood of lines, and what the way through a program adds to a click.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { clickRepeatedly, join, type Target } from '../clients';
import {
  figure,
  interleave,
  isPinned,
  median,
  percentile,
  type Row,
  spread,
  startServer,
} from '../harness';
import { HOST } from '../servers/panel';

const PER_SECOND = 50_000;
const [WARM_SECONDS, SECONDS] = [3, 6];
const CLICKS = 1000;

interface Command extends Target {
  readonly child: ChildProcessWithoutNullStreams;
}

/** It has the first core, and shares that with its program. */
async function startCommand(...args: string[]): Promise<Command> {
  const flags = ['--host', HOST, '--port', '0', '--tau-port', 'off', '--no-pairing'];
  const main = joinPath(__dirname, '../../lib/cli/main.ts');
  const node = [process.execPath, ...process.execArgv, main, 'run', ...flags, ...args];
  const [program = '', ...rest] = isPinned ? ['taskset', '-c', '0', ...node] : node;
  const child = spawn(program, rest);
  process.on('exit', () => child.kill());
  let banner = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (banner += text));
  while (!banner.includes('Pairing')) {
    if (child.exitCode !== null) throw new Error(banner);
    await setTimeout(20);
  }
  const port = Number(/http:\S+:(\d+)/.exec(banner)?.[1]);
  return { name: 'rx-tau run', port, tauPort: 0, child };
}

const residentMebibytes = ({ child }: Command): number =>
  Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;

/** Each line has the time at which it was due, so one that waits in the pipe counts as old. */
async function writeFor(seconds: number, { child }: Command): Promise<void> {
  const start = Date.now();
  for (let sent = 0; sent < seconds * PER_SECOND; await setTimeout(1)) {
    let text = '';
    for (const due = ((Date.now() - start) * PER_SECOND) / 1000; sent < due; sent++)
      text += `{"set": {"time": "${start + Math.floor((sent * 1000) / PER_SECOND)} ${sent}"}}\n`;
    if (!child.stdin.write(text)) await once(child.stdin, 'drain');
  }
}

async function flood(command: Command): Promise<{ age: number; growth: number }> {
  const client = await join(command);
  const ages: number[] = [];
  let shown = NaN;
  client.hear = (text) => (shown = Number(/"(\d{13})/.exec(text)?.[1]) || shown);
  await writeFor(WARM_SECONDS, command);
  const before = residentMebibytes(command);
  const looking = setInterval(() => ages.push(Date.now() - shown), 5);
  await writeFor(SECONDS, command);
  clearInterval(looking);
  client.leave();
  return { age: percentile(ages, 0.99), growth: residentMebibytes(command) - before };
}

/** The median time from a click to its answer, in milliseconds. */
async function roundTrip(target: Target): Promise<number> {
  const client = await join(target);
  await clickRepeatedly(client, CLICKS);
  const times: number[] = [];
  while (times.length < CLICKS) {
    const start = performance.now();
    await clickRepeatedly(client, 1);
    times.push(performance.now() - start);
  }
  client.leave();
  return median(times);
}

export async function* lines(): AsyncIterable<Row> {
  const [piped, python, ours] = await Promise.all([
    startCommand('-'),
    startCommand('--', 'python3', joinPath(__dirname, '../servers/clicks.py')),
    startServer('rx-tau over WebSocket'),
  ]);
  piped.child.stdin.write('{"show": {"bind": "time"}}\n');
  const [floods = []] = await interleave([piped], flood);
  yield figure(
    'Age of a label at 50,000 `set` lines a second',
    floods.map(({ age }) => age),
    'ms',
    150,
  );
  yield figure(
    'Growth of its memory over 300,000 of them',
    floods.map(({ growth }) => growth),
    'MiB',
    5,
  );

  const [through = [], direct = []] = await interleave<Target, number>([python, ours], roundTrip);
  await ours.stop();
  const added = through.map((ms, at) => ms - (direct[at] ?? NaN));
  yield {
    work: 'What a Python program adds to a click, beyond the same panel in-process',
    result: `${spread(added, 'ms', 2)}: ${median(through).toFixed(2)} against ${median(direct).toFixed(2)} ms`,
    target: 'at most 2 ms',
    isMet: median(added) <= 2,
  };
}
