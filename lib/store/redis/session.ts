// A session is two sockets that end together: in RESP2, one that has subscribed takes no commands.
import { firstValueFrom, noop, Observable, type Subject, timer } from 'rxjs';
import { Failure, isReply, toFailure } from './failure';
import type { ClientFactory } from './ioredis';
import { createSocket, type RedisSocket } from './socket';
import { RECONNECT_MS } from './timing';

/** How Redis says that it has no use for a password: since version 6, and before. */
const NEEDS_NO_PASSWORD = /without any password configured|no password is set/;

/** What a session is made from. */
export interface SessionOptions {
  readonly makeClient: ClientFactory;
  /** The channel to subscribe to. */
  readonly channel: string;
  /** A key to delete, as a test that the server takes writes. Without it, a replica will do. */
  readonly testKey?: string;
  /** Is given the messages of the channel. */
  readonly message$: Subject<string>;
}

const ignore =
  (pattern: RegExp) =>
  (error: unknown): void => {
    if (!isReply(error, pattern)) throw error;
  };

async function logIn(socket: RedisSocket): Promise<void> {
  const { username, password, connectionName } = socket.login;
  const credentials = username ? [username, password ?? ''] : password ? [password] : undefined;
  if (credentials) await socket.call('auth', ...credentials).catch(ignore(NEEDS_NO_PASSWORD));
  if (connectionName) await socket.call('client', 'setname', connectionName).catch(noop);
}

async function waitUntilLoaded(socket: RedisSocket): Promise<void> {
  for (;;) {
    try {
      return void (await socket.call('ping').catch(ignore(/^NOPERM|unknown command/)));
    } catch (error) {
      if (!isReply(error, /^LOADING/)) throw error;
    }
    await firstValueFrom(timer(RECONNECT_MS));
  }
}

/**
 * Opens a session, and emits its socket for commands once that is in the right database.
 * Fails with a `Failure` when either socket ends. Unsubscribing ends both.
 */
export const openSession = (options: SessionOptions): Observable<RedisSocket> =>
  new Observable((subscriber) => {
    const { makeClient, channel, testKey, message$ } = options;

    async function openSocket(family?: number): Promise<RedisSocket> {
      const socket = createSocket(() => makeClient(family));
      subscriber.add(() => socket.end(new Failure('network', 'it was closed')));
      try {
        await socket.connect();
      } catch (error) {
        // Node gives each address of a name only 250 ms, even if our own event loop was blocked.
        // It sets no such limit when it is told the family.
        const { slowFamily } = toFailure(error);
        if (slowFamily && !family) return openSocket(slowFamily);
        throw error;
      }
      socket.message$.subscribe({
        next: (message) => message$.next(message),
        error: (failure) => subscriber.error(failure),
      });
      await logIn(socket);
      return socket;
    }

    async function open(): Promise<void> {
      // In this order, a failover in between cannot leave the reads behind the messages.
      await (await openSocket()).call('subscribe', channel);
      const socket = await openSocket();
      if (socket.login.db) await socket.call('select', socket.login.db);
      await waitUntilLoaded(socket);
      if (testKey) await socket.call('del', testKey).catch(ignore(/^NOPERM/));
      subscriber.next(socket);
    }

    open().catch((error: unknown) => subscriber.closed || subscriber.error(error));
  });
