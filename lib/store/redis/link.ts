// One connection to Redis, kept up. In RESP3 it can carry both commands and a subscription.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type * as IoRedis from 'ioredis';
import { BehaviorSubject, filter, firstValueFrom, noop } from 'rxjs';
import { messageOf, TauError } from '../../protocol/errors';
import type { Faults } from '../faults';
import type { Address } from './address';

/** How long into an outage calls wait for its end, and how long once the store is closing. */
const [PATIENCE_MS, CLOSING_PATIENCE_MS] = [10_000, 2000];
/** A link that owes an answer and is silent for this long is dead. An idle one is asked as often. */
const SILENCE_MS = 5000;
/** The longest wait between two tries to connect. */
export const RECONNECT_MS = 250;

/** Stands for the answer to a command that may or may not have reached Redis. */
export const DROPPED = Symbol('dropped');

/** A connection that comes back by itself. */
export interface Link {
  /** Resolves when the link is up. Rejects with `store-unavailable` if it stays down. */
  ready(): Promise<void>;
  /** Gives the answer or `DROPPED`, and never sends twice. Rejects if Redis answers with an error. */
  send(command: string, ...args: (string | number)[]): Promise<unknown>;
  /** Cuts the wait for an outage's end short. */
  hurry(): void;
  /** Ends the connection. */
  close(): Promise<void>;
}

/** Who hears from a link. */
export interface Listener {
  /** The channel to subscribe to. */
  readonly channel: string;
  /** Hears of each outage once. */
  readonly faults: Faults;
  /** Takes a message from the channel. */
  hear(message: string): void;
  /** Says that the link is up, and that messages may have been missed. */
  catchUp(): void;
}

function loadIoRedis(): typeof IoRedis {
  try {
    return createRequire(__filename)('ioredis') as typeof IoRedis;
  } catch (cause) {
    const message = 'redisStore cannot load the package ioredis. Run: npm install ioredis';
    throw new TauError('store-unavailable', message, { cause });
  }
}

const OPTIONS = {
  lazyConnect: true,
  // Only the caller can tell whether a command is safe to repeat.
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  maxRetriesPerRequest: 0,
  autoResubscribe: false,
  retryStrategy: (tries: number) => Math.min(tries * 25, RECONNECT_MS),
  maxLoadingRetryTime: RECONNECT_MS,
  connectTimeout: SILENCE_MS,
  socketTimeout: SILENCE_MS,
  disconnectTimeout: 0,
} satisfies IoRedis.RedisOptions;

/** A failure to reach every address of a name has a code and no message. */
const reasonOf = (error: unknown): string =>
  (messageOf(error) || String((error as NodeJS.ErrnoException).code)).replace(/\.$/, '');

/** Connects and subscribes, or rejects with `store-unavailable`. */
export async function openLink({ url, name }: Address, listener: Listener): Promise<Link> {
  const { channel, faults } = listener;
  const client = new (loadIoRedis().Redis)(url, OPTIONS);
  /** An error once the link has been down for too long to wait. */
  const status$ = new BehaviorSubject<'up' | 'down' | TauError>('up');
  let outage = new TauError('closed', `The link to ${name} is closed.`);
  let lastError: unknown;
  let isClosed = false;
  let patienceMs = PATIENCE_MS;
  let deadline: NodeJS.Timeout | undefined;

  function startWaiting(): void {
    clearTimeout(deadline);
    deadline = setTimeout(() => status$.next(outage), patienceMs);
  }

  function lose(): void {
    if (status$.value !== 'up') return;
    const reason = lastError ? reasonOf(lastError) : 'it was closed';
    const message = `The link to ${name} is down: ${reason}. The store catches up when it is back.`;
    outage = new TauError('store-unavailable', message);
    status$.next('down');
    startWaiting();
    faults.raise(client, outage);
  }

  function regain(): void {
    if (isClosed) return;
    clearTimeout(deadline);
    lastError = undefined;
    faults.clear(client);
    status$.next('up');
    listener.catchUp();
  }

  function reconnect(): void {
    if (client.status === 'ready') client.disconnect(true);
  }

  async function disconnect(): Promise<void> {
    if (client.status === 'end') return;
    const ended = new Promise((resolve) => client.once('end', resolve));
    client.disconnect();
    await ended;
  }

  client.on('error', (error) => (lastError = error));
  client.on('message', (_, message) => listener.hear(message));
  try {
    // `connect` resolves even if the database cannot be selected; `once` rejects at any error.
    await Promise.all([once(client, 'ready'), client.connect()]);
    await client.subscribe(channel);
  } catch (error) {
    // No cause: the errors of ioredis carry the command that failed, which may be the login.
    const remedy = 'Check the URL, and that Redis is running';
    const message = `Cannot use ${name}: ${reasonOf(lastError ?? error)}. ${remedy}.`;
    await disconnect();
    throw new TauError('store-unavailable', message);
  }
  const resubscribe = (): void => void client.subscribe(channel).then(regain, reconnect);
  client.on('close', lose).on('ready', resubscribe);
  const heartbeat = setInterval(() => void client.ping().catch(noop), SILENCE_MS);

  return {
    async ready() {
      const status = await firstValueFrom(status$.pipe(filter((status) => status !== 'down')));
      if (status instanceof TauError) throw status;
    },
    async send(command, ...args) {
      try {
        return await client.call(command, ...args);
      } catch (error) {
        if (error instanceof Error && error.name === 'ReplyError') throw error;
        lose();
        reconnect();
        return DROPPED;
      }
    },
    hurry() {
      patienceMs = CLOSING_PATIENCE_MS;
      if (status$.value === 'down') startWaiting();
    },
    async close() {
      isClosed = true;
      clearInterval(heartbeat);
      clearTimeout(deadline);
      status$.next(outage);
      await disconnect();
    },
  };
}
