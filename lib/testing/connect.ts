import type { App } from '../connection/app';
import { end } from '../connection/lifecycle';
import { messageOf, printable, TauError } from '../protocol/errors';
import type { Image } from '../protocol/server-packets';
import { propsOf } from '../protocol/tree';
import type { Value } from '../protocol/values';
import { actionsOf } from './actions';
import { find, shownNodes, textOf } from './finding';
import { type Phone, settle, startPhone } from './phone';
import type { ConnectOptions, TestClient } from './types';

// Taken at load, so that a test which fakes the timers can still wait, and still time out.
const realTimeout = setTimeout;
const POLL_MS = 5;

const screenText = ({ screen }: Phone): string =>
  shownNodes(screen)
    .flatMap((node) => textOf(screen, node))
    .join('\n');

async function waitFor(phone: Phone, check: () => unknown, timeoutMs: number): Promise<void> {
  for (let waited = 0; ; waited += POLL_MS) {
    let cause: unknown;
    try {
      if ((await check()) !== false) return;
    } catch (error) {
      cause = error;
    }
    if (waited >= timeoutMs) {
      const why = cause === undefined ? 'The condition was still false' : messageOf(cause);
      const shown = screenText(phone)
        .split('\n')
        .map((line) => `\n  ${printable(line)}`);
      throw new TauError(
        'timeout',
        `${why} after ${timeoutMs} ms. The screen shows:${shown.join('')}`,
        { cause },
      );
    }
    await new Promise((resolve) => realTimeout(resolve, POLL_MS));
  }
}

function bytesOf(image: Image): Uint8Array {
  if (image.format === 'argb') return image.data;
  return image.format === 'svg' ? Buffer.from(image.text) : Buffer.from(image.base64, 'base64');
}

/**
 * Runs an app for a client that lives in memory. Rejects if the app fails at once.
 *
 * @example
 * ```ts
 * const phone = await connect(app);
 * await phone.click('stop');
 * expect(phone.note('status')).to.equal('Stopped');
 * await phone.close();
 * ```
 */
export async function connect(app: App, options: ConnectOptions = {}): Promise<TestClient> {
  const phone = startPhone(app, options);
  const { screen, peer, connection, toasts, packets, errors } = phone;
  await settle(phone);
  const failure = errors.find(({ code }) => code === 'app-failed');
  if (failure) throw failure;

  const prop = (target: string, name: string): unknown => propsOf(find(screen, target))[name];
  return {
    ...actionsOf(phone),
    ...{ connection, toasts, packets, errors, prop },
    get page() {
      return screen.page;
    },
    get question() {
      return phone.questions[0]?.note;
    },
    get closed() {
      return peer.reason;
    },
    note: (target) => (prop(target, 'note') as string | undefined) ?? '',
    value: (target) => prop(target, 'value') as Value | undefined,
    enabled: (target) => prop(target, 'enabled') === true,
    visible: (target) => shownNodes(screen).includes(find(screen, target)),
    lines: (target) => [...((prop(target, 'items') as string[] | undefined) ?? [])],
    series: (target) =>
      Object.fromEntries(
        (find(screen, target).children ?? []).flatMap((line) =>
          line.kind === 'series' ? [[line.note, line.items.map(([, value]) => value)]] : [],
        ),
      ),
    picture(target) {
      const image = screen.images.byId.get(String(prop(target, 'image')));
      return image && { format: image.format, data: bytesOf(image) };
    },
    text: () => screenText(phone),
    waitFor: (check, { timeoutMs = 1000 } = {}) => waitFor(phone, check, timeoutMs),
    async close() {
      end(peer, 'ended');
      await settle(phone);
    },
  };
}
