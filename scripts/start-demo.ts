import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export const DEMOS = join(__dirname, '../demos');
const FLAGS = ['--host', '127.0.0.1', '--port', '0', '--tau-port', 'off', '--no-pairing'];

/** The demo runs in a folder of its own, where it may store what it likes. */
export async function startDemo(name) {
  const cwd = mkdtempSync(join(tmpdir(), 'rx-tau-demo-'));
  const args = [require.resolve('ts-node/dist/bin-transpile'), join(DEMOS, `${name}.ts`), ...FLAGS];
  const env = { ...process.env, RX_TAU_HOME: cwd };
  const child = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit').then(() => rmSync(cwd, { recursive: true }));
  for await (const line of createInterface(child.stdout)) {
    const [url] = /https?:\/\/\S+/.exec(line) ?? [];
    if (url) return { name, url, stop: () => (child.kill('SIGINT'), ended) };
  }
  throw new Error(`The demo "${name}" did not start.`);
}
