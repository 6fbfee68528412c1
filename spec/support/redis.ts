import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { cleanUp, tempFolder } from './hooks';
import { freePort } from './http';

export interface TestRedis {
  readonly url: string;
  /** Kills the server. It loses everything since the last SAVE. */
  stop(): Promise<void>;
  /** Starts it again on the same port. `more` are further arguments, for this run only. */
  start(...more: string[]): Promise<void>;
  /** Sends one command, over a connection of its own. */
  call(command: string, ...args): Promise<unknown>;
}

/** A real redis-server that lasts as long as the current test. `settings` are its arguments. */
export async function startRedis(...settings: string[]): Promise<TestRedis> {
  const [port, folder] = [await freePort(), tempFolder()];
  const args = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--dir', folder];
  let server: ChildProcess | undefined;

  const start = (...more: string[]) =>
    new Promise<void>((resolve, reject) => {
      if (server) return resolve();
      let log = '';
      server = spawn('redis-server', [...args, ...settings, ...more], {
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      for (const output of [server.stdout, server.stderr]) {
        output.on('data', (chunk) => (log += chunk).includes('Ready to accept') && resolve());
      }
      server.on('error', (cause) => reject(new Error('These tests need redis-server', { cause })));
      server.on('close', () => {
        server = undefined;
        reject(new Error(`redis-server ended:\n${log}`));
      });
    });

  async function stop() {
    if (server?.kill('SIGKILL')) await once(server, 'close');
  }

  function call(command: string, ...args) {
    const client = new Redis(port, '127.0.0.1', { protocol: 2 });
    return client.call(command, ...args).finally(() => client.disconnect());
  }

  cleanUp(stop);
  await start();
  return { url: `redis://127.0.0.1:${port}`, start, stop, call };
}
