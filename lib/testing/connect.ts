import type { App } from '../connection/app';
import { messageOf, printable, TauError } from '../protocol/errors';
import { actionsOf } from './actions';
import { areaOf } from './area';
import { Finder } from './finding';
import { shownNodes, textOf } from './shown';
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
  const { screen, session, connection, toasts, packets, errors } = phone;
  await settle(phone);
  const failure = errors.find(({ code }) => code === 'app-failed');
  if (failure) throw failure;

  return {
    ...areaOf(phone, new Finder(screen, session.dialect.scene)),
    ...actionsOf(phone),
    ...{ connection, toasts, packets, errors },
    downloads: phone.transfers.downloads,
    get page() {
      return screen.page;
    },
    get question() {
      return phone.questions[0]?.note;
    },
    get dialog() {
      const dialog = screen.dialogs.at(-1);
      return dialog?.kind === 'dialog' ? (dialog.title ?? '') : undefined;
    },
    get closed() {
      return session.reason;
    },
    waitFor: (check, { timeoutMs = 1000 } = {}) => waitFor(phone, check, timeoutMs),
    async close() {
      session.end('ended');
      await settle(phone);
    },
  };
}
