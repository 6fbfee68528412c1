// Prints the figures for docs/performance.md. `npm run bench -- click memory` runs only those parts,
// and `npm run bench -- no-soak` runs all but that one.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { ROUNDS } from './rounds';

/** Each is a file in `works`, which exports a function of the same name. */
const WORKS = [
  'click',
  'broadcast',
  'memory',
  'freshness',
  'scaling',
  'page',
  'tap',
  'list',
  'rows',
  'windows',
  'away',
  'visitors',
  'sharing',
  'camera',
  'picture',
  'files',
  'charts',
  'lines',
  'start',
  'soak',
];

/** A work that takes longer has hung. */
const limitMs = (name: string): number => (name === 'soak' ? 8 : 3 + ROUNDS / 2) * 60_000;

/** In a process of its own, so that a failure costs no other work and leaves no server behind. */
async function run(name: string): Promise<void> {
  const start = performance.now();
  const child = fork(join(__dirname, 'run.ts'), [name], {
    execArgv: ['-r', 'ts-node/register/transpile-only'],
    timeout: limitMs(name),
  });
  const [code] = (await once(child, 'exit')) as [number | null];
  const seconds = Math.round((performance.now() - start) / 1000);
  if (code === 0) return;
  console.log(`| \`${name}\` | **${child.killed ? 'hung' : 'failed'}** after ${seconds} s | |`);
  process.exitCode = 1;
}

async function main(args: string[]): Promise<void> {
  const unknown = args.find((arg) => !WORKS.includes(arg.replace(/^no-/, '')));
  if (unknown) throw new Error(`There is no "${unknown}"; there are ${WORKS.join(', ')}.`);
  const named = WORKS.filter((name) => args.includes(name));
  const cores = `${cpus().length} cores of ${cpus()[0]?.model}`;
  console.log(`Node ${process.version}, ${cores}, medians of ${ROUNDS} rounds\n`);
  console.log('| What | Result | Target |\n|---|---|---|');
  for (const name of named.length > 0 ? named : WORKS)
    if (!args.includes(`no-${name}`)) await run(name);
  console.log(`\nThat took ${(process.uptime() / 60).toFixed(1)} minutes.`);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
