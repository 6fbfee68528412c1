import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { cleanUp } from './hooks';
import { until } from './wait';

export const ROOT = join(__dirname, '../..');
export const LOOPBACK = ['--host', '127.0.0.1', '--port', '0', '--tau-port', '0'];

/** Starts a process that lasts at most as long as the current test. */
export function launch(command, args, options = {}) {
  const child = spawn(command, args, { cwd: ROOT, ...options });
  const program = {
    child,
    output: '',
    exited: once(child, 'close').then(([code, signal]) => code ?? signal),
  };
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (program.output += text));
  cleanUp(() => (child.kill('SIGKILL'), program.exited));
  return program;
}

const TS_NODE = [
  require.resolve('ts-node/dist/bin-transpile'),
  '--transpiler',
  require.resolve('./transpiler.js'),
];

/** Runs a script of this project through ts-node. Types are checked elsewhere. */
export const script = (file, args, options) =>
  launch(process.execPath, [...TS_NODE, join(ROOT, file), ...args], options);

/** Waits for a program's banner, and reads it. */
export async function served(program) {
  await until(() => /Pairing/.test(program.output) || program.child.exitCode !== null, 30_000);
  const [url] = /https?:\/\/\S+/.exec(program.output) ?? [];
  if (!url) throw new Error(`The program did not start:\n${program.output}`);
  const tauPort = Number(/TAU app +\S+:(\d+)/.exec(program.output)?.[1]);
  return Object.assign(program, { url, port: Number(new URL(url).port), tauPort });
}

export const demo = (name, args = [], options) =>
  served(script(`demos/${name}.ts`, [...LOOPBACK, ...args], options));
