import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { filter, firstValueFrom } from 'rxjs';
import { TauError } from '../../lib/protocol/errors';
import { cleanUp, lastingFolder } from '../support/hooks';
import { collect, rejection, until } from '../support/wait';

/** Closes a store when the test ends, and gathers its errors. */
export async function opened(opening) {
  const store = await opening;
  cleanUp(() => store.close().catch(() => undefined));
  return { ...store, errors: collect(store.error$) };
}

export const reaches = (subject, wanted) =>
  firstValueFrom(subject.pipe(filter((value) => value === wanted)));

export async function refusal(promise, code, ...words) {
  const error = await rejection(promise);
  expect(error).to.be.instanceOf(TauError);
  expect(error.code, error.message).to.equal(code);
  for (const word of words) expect(error.message).to.include(word);
  return error;
}

/** Virtual timers, until the test ends. Files and sockets stay real. */
export function virtualTime() {
  const clock = install({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  cleanUp(() => clock.uninstall());
  return clock;
}

/** Replaces a method until the test ends, or until the result is called. */
export function stub(owner, name, make) {
  const original = owner[name];
  const restore = () => void (owner[name] = original);
  owner[name] = make(original);
  cleanUp(restore);
  return restore;
}

/** Makes the store load another version of ioredis, until the test ends. */
export function useIoRedis(name) {
  const load = createRequire(__filename);
  load('ioredis');
  stub(require.cache[require.resolve('ioredis')], 'exports', () => load(name));
}

const bundles = new Map();

/** Bundles fixtures/store/program.ts, once for each kind, in a folder without node_modules. */
function bundled({ format = 'cjs', ioredis = 'ioredis' }) {
  const name = `${ioredis}.${format === 'esm' ? 'mjs' : 'cjs'}`;
  if (bundles.has(name)) return bundles.get(name);
  const folder = lastingFolder();
  // What esbuild needs for any CommonJS package that requires one of Node's modules.
  const js = `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);`;
  buildSync({
    entryPoints: [join(__dirname, '../fixtures/store/program.ts')],
    outfile: join(folder, name),
    bundle: true,
    platform: 'node',
    format,
    alias: { ioredis },
    banner: format === 'esm' ? { js } : {},
  });
  return bundles.set(name, join(folder, name)).get(name);
}

/** Runs a task of fixtures/store/program.ts. It is bundled because ts-node is slow to start. */
export function run(task, place, { env = {}, ...kind } = {}) {
  const options = { env: { ...process.env, NODE_PATH: '', ...env } };
  const child = spawn(process.execPath, [bundled(kind), task, place], options);
  const lines = [];
  let stderr = '';
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const ended = once(child, 'close').then(([status]) => ({ status, stderr }));
  const kill = () => (child.kill('SIGKILL'), ended);
  cleanUp(kill);
  const printed = (count = 1) => until(() => lines.length >= count);
  return { pid: child.pid, lines, ended, kill, printed, go: () => child.stdin.end() };
}

/** Stands between a store and the test's own Redis, to break the link at chosen moments. */
export async function relay(redisUrl) {
  const sockets = new Set();
  const control = {
    url: '',
    /** Where new connections go. */
    target: redisUrl,
    /** How many writes have gone by. */
    writes: 0,
    isDown: false,
    isSilent: false,
    /** Goes down at the next write, and loses its 'command' or its 'answer'. */
    lose: undefined,
    cut() {
      control.isDown = true;
      for (const socket of sockets) socket.destroy();
    },
    mend: () => Object.assign(control, { isDown: false, isSilent: false, lose: undefined }),
  };
  const server = createServer({ noDelay: true }, (near) => {
    if (control.isDown) return near.destroy();
    const far = connect({
      port: Number(new URL(control.target).port),
      host: '127.0.0.1',
      noDelay: true,
    });
    for (const socket of [near, far]) {
      sockets.add(socket.on('error', () => undefined));
      socket.on('close', () => [near, far].forEach((end) => end.destroy()));
    }
    let isWriting = false;
    near.on('data', (chunk) => {
      isWriting = chunk.includes('\r\neval\r\n');
      if (isWriting) control.writes++;
      if (isWriting && control.lose === 'command') control.cut();
      else if (!control.isSilent) far.write(chunk);
    });
    far.on('data', (chunk) => {
      if (isWriting && control.lose === 'answer') control.cut();
      else near.write(chunk);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => (control.cut(), once(server.close(), 'close')));
  control.url = `redis://127.0.0.1:${server.address().port}`;
  return control;
}
