// Decides when an alarm is posted to ntfy.
import { setMaxListeners } from 'node:events';
import type { Context } from '../../protocol/context';
import { quote, TauError } from '../../protocol/errors';
import type { Alarm, Alarms } from './alarms';
import { type Failure, post, type Topic } from './ntfy-topic';

/** The time after a post in which no other goes out for that alarm. */
const QUIET_MS = 60_000;
const FIRST_RETRY_MS = 2000;
const MAX_RETRY_MS = 60_000;
/** How long a server that closes waits for posts that are under way. */
const CLOSE_MS = 2000;

interface NtfySettings {
  readonly topic: Topic;
  /** The program's name. */
  readonly name: string;
  /** The address of the panel, with no key in it. */
  readonly url: () => string | undefined;
}

/** Posts each raising until the alarms end. Gives the function that waits for the last posts. */
export function postAlarms(
  alarms: Alarms,
  { topic, name: program, url }: NtfySettings,
  context: Context,
): () => Promise<void> {
  /** The alarms that are being posted or are in their quiet time, and whether a post is due. */
  const busy = new Map<string, { isDue: boolean }>();
  const posts = new Set<Promise<unknown>>();
  const timers = new Set<NodeJS.Timeout>();
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  let isClosing = false;

  /** Never resolves once the server is closing. */
  const wait = (ms: number): Promise<void> =>
    new Promise((resolve) => {
      if (isClosing) return;
      const timer = setTimeout(() => resolve(void timers.delete(timer)), ms).unref();
      timers.add(timer);
    });

  function send({ name, note, address }: Readonly<Alarm>): Promise<Failure | undefined> {
    const panel = url();
    const message = { title: `${program}: ${name}`, body: note, click: panel && panel + address };
    const posting = post(topic, message, stop.signal).finally(() => posts.delete(posting));
    posts.add(posting);
    return posting;
  }

  function report(name: string, { reason }: Failure): void {
    const message = `The alarm ${quote(name)} was not posted to ntfy at ${topic.url.host}: ${reason}.`;
    context.report(new TauError('ntfy-failed', message), 'program');
  }

  async function deliver(name: string): Promise<void> {
    const state = { isDue: true };
    busy.set(name, state);
    let [retryMs, told] = [FIRST_RETRY_MS, ''];
    while (state.isDue) {
      const alarm = alarms.find(name);
      if (!alarm?.isRaised || !alarm.unseen) break;
      state.isDue = false;
      const failure = await send(alarm);
      if (failure && failure.reason !== told) report(name, failure);
      told = failure?.reason ?? '';
      state.isDue ||= failure !== undefined;
      await wait(failure ? Math.max(retryMs, failure.waitMs) : QUIET_MS);
      retryMs = failure ? Math.min(MAX_RETRY_MS, 2 * retryMs) : FIRST_RETRY_MS;
    }
    busy.delete(name);
  }

  alarms.event$.subscribe(({ kind, name }) => {
    if (kind !== 'raised') return;
    const state = busy.get(name);
    if (state) state.isDue = true;
    else void deliver(name);
  });

  return async () => {
    isClosing = true;
    timers.forEach(clearTimeout);
    const deadline = setTimeout(() => stop.abort(), CLOSE_MS);
    await Promise.all(posts);
    clearTimeout(deadline);
  };
}
