import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encode } from 'jpeg-js';
import { interleave, median, onBothCores, type Row } from '../harness';
import type { Readied } from '../servers/picture';

const [WIDTH, HEIGHT] = [4608, 3456];
const TARGET_MS = 50;

/** Gradients with grain, which give a file about as large as a camera's. */
function photo(): Buffer {
  const data = Buffer.alloc(WIDTH * HEIGHT * 4);
  for (let at = 0, seed = 1; at < data.length; at++) {
    const [x, y] = [(at >> 2) % WIDTH, (at >> 2) / WIDTH];
    seed = (seed * 48271) % 0x7fffffff;
    data[at] = (at % 2 ? x / WIDTH : y / HEIGHT) * 220 + (seed % 24);
  }
  return encode({ width: WIDTH, height: HEIGHT, data }, 90).data;
}

/** In a new process each time, so that starting the worker thread counts. */
async function ready(path: string, how: string): Promise<Readied> {
  const script = join(__dirname, '../servers/picture.ts');
  const execArgv = ['-r', 'ts-node/register/transpile-only'];
  const child = await onBothCores(() => Promise.resolve(fork(script, [path, how], { execArgv })));
  let result: Readied | undefined;
  child.on('message', (message: Readied) => (result = message));
  await once(child, 'close');
  if (!result) throw new Error(`The picture was never readied by ${how}`);
  return result;
}

export async function picture(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'rx-tau-bench-'));
  const path = join(folder, 'photo.jpg');
  const file = photo();
  writeFileSync(path, file);
  const [ours = [], bare = []] = await interleave(['rx-tau', 'jpeg-js'], (how) =>
    ready(path, how),
  ).finally(() => rmSync(folder, { recursive: true }));

  const over = (rounds: Readied[], name: keyof Readied): number =>
    Math.round(median(rounds.map((round) => round[name])));
  const worst = Math.round(Math.max(...ours.map(({ stallMs }) => stallMs)));
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  return [
    {
      work: `The longest stall while a 16-megapixel JPEG of ${megabytes(file.length)} is loaded and sent to a TAU client, against decoding it on the event loop`,
      result: `${over(ours, 'stallMs')} ms (${worst} ms in the worst round) against ${over(bare, 'stallMs')} ms`,
      target: `at most ${TARGET_MS} ms`,
      isMet: over(ours, 'stallMs') <= TARGET_MS,
    },
    {
      work: 'Until it has arrived, scaled to a screen of 1080x1920',
      result: `${over(ours, 'totalMs')} ms, ${megabytes(over(ours, 'bytes'))}`,
    },
  ];
}
