import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const DEMOS = join(__dirname, '../demos');
const FLAGS = ['--host', '127.0.0.1', '--port', '0', '--tau-port', 'off', '--no-pairing'];

const CLI = join(__dirname, '../lib/cli/main.ts');
const inDemos = (file) => join(DEMOS, file);
/** The demos that `rx-tau run` serves, each with its arguments. */
const RUNS = {
  'hotkeys.yaml': [inDemos('hotkeys.yaml')],
  'server.yaml': [inDemos('server.yaml')],
  'kiln.yaml': [inDemos('kiln.yaml'), '--', 'bash', inDemos('kiln.sh')],
  'kiln.py': ['--', 'python3', inDemos('kiln.py')],
};

export const DEMO_NAMES = [
  ...readdirSync(DEMOS).flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? []),
  ...Object.keys(RUNS),
];

/** The demo runs in a folder of its own, where it may store what it likes. */
export async function startDemo(name) {
  const cwd = mkdtempSync(join(tmpdir(), 'rx-tau-demo-'));
  const program =
    name in RUNS ? [CLI, 'run', ...FLAGS, ...RUNS[name]] : [inDemos(`${name}.ts`), ...FLAGS];
  const args = [require.resolve('ts-node/dist/bin-transpile'), ...program];
  const env = { ...process.env, RX_TAU_HOME: cwd };
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit').then(() => rmSync(cwd, { recursive: true }));
  for await (const line of createInterface(child.stdout)) {
    const [url] = /https?:\/\/\S+/.exec(line) ?? [];
    if (url) return { name, url, stop: () => (child.kill('SIGINT'), ended) };
  }
  throw new Error(`The demo "${name}" did not start.`);
}
