// How long a program takes from its first `require` until it listens, with the built package.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compare, interleave, median, type Row } from '../harness';

const ROOT = join(__dirname, '../..');
const STARTS_IN_A_ROUND = 5;

const OURS = `
  const { label, serve } = require('rx-tau');
  const options = { port: 0, tauPort: 0, host: '127.0.0.1', quiet: true };
  await serve(options, (phone) => phone.show(label('Hello')));`;
const BASELINE = `require('rxjs'); require('ws');`;

/** Runs some code in a new process, and gives the milliseconds that it took there. */
function time(code: string, home: string): number {
  const program = `(async () => {
    const start = process.hrtime.bigint();
    ${code}
    const ms = Number(process.hrtime.bigint() - start) / 1e6;
    process.stdout.write('\\n' + ms, () => process.exit());
  })();`;
  const env = { ...process.env, RX_TAU_HOME: home };
  const output = execFileSync(process.execPath, ['-e', program], { cwd: ROOT, env });
  return Number(String(output).split('\n').at(-1));
}

export async function start(): Promise<Row[]> {
  execFileSync('npm', ['run', 'build'], { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });
  const home = mkdtempSync(join(tmpdir(), 'rx-tau-bench-'));
  try {
    // Only a program's very first start makes its key.
    time(OURS, home);
    const [ours, theirs] = await interleave([OURS, BASELINE], (code) =>
      Promise.resolve(median(Array.from({ length: STARTS_IN_A_ROUND }, () => time(code, home)))),
    );
    const work = 'From the first `require` to listening, to loading rxjs and ws alone';
    return [compare(work, ours, theirs, 'ms', 1.25)];
  } finally {
    rmSync(home, { recursive: true });
  }
}
