// One phone-sized tab, over the bare DevTools protocol. Playwright has the page copy every WebSocket
// message to it, which would be measured too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { CHROMIUM_FLAGS, findChromium } from '../spec/support/chromium';

export interface Tab {
  readonly send: (method: string, params: object) => Promise<unknown>;
  readonly evaluate: <T>(expression: string) => Promise<T>;
  readonly close: () => Promise<void>;
}

export async function openTab(): Promise<Tab> {
  const profile = await mkdtemp(join(tmpdir(), 'rx-tau-bench-'));
  // Root cannot have the sandbox, and the only page is our own.
  const flags = [
    '--headless',
    '--no-sandbox',
    '--remote-debugging-pipe',
    `--user-data-dir=${profile}`,
    ...CHROMIUM_FLAGS,
  ];
  const child = spawn(findChromium() ?? 'chromium', flags, {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const [input, output] = child.stdio.slice(3) as [Writable, Readable];
  const waiting: ((result: never) => void)[] = [];
  let rest = '';
  output.setEncoding('utf8').on('data', (text: string) => {
    const messages = (rest + text).split('\0');
    rest = messages.pop() ?? '';
    for (const { id = 0, result } of messages.map(
      (each) => JSON.parse(each) as { id?: number; result: never },
    ))
      waiting[id - 1]?.(result);
  });
  const call = <T>(method: string, params: object, sessionId?: string): Promise<T> =>
    new Promise((resolve) =>
      input.write(`${JSON.stringify({ id: waiting.push(resolve), method, params, sessionId })}\0`),
    );

  const target = await call<object>('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await call<{ sessionId: string }>('Target.attachToTarget', {
    ...target,
    flatten: true,
  });
  const send = <T>(method: string, params: object): Promise<T> => call(method, params, sessionId);
  await send('Emulation.setDeviceMetricsOverride', {
    width: 360,
    height: 640,
    deviceScaleFactor: 1,
    mobile: true,
  });
  await send('Emulation.setTouchEmulationEnabled', { enabled: true });
  return {
    send,
    evaluate: async <T>(expression: string) =>
      (
        await send<{ result: { value: T } }>('Runtime.evaluate', {
          expression,
          returnByValue: true,
        })
      ).result.value,
    async close() {
      void call('Browser.close', {});
      await exited;
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
