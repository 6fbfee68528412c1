// A connection to Redis that comes back by itself, by opening one session after another.
import {
  BehaviorSubject,
  combineLatest,
  filter,
  first,
  firstValueFrom,
  type Observable,
  Subject,
  Subscription,
  timer,
} from 'rxjs';
import { TauError } from '../../protocol/errors';
import type { Reporter } from '../reporter';
import type { Address } from './address';
import { type Failure, isReply, toFailure } from './failure';
import { clientFactory } from './ioredis';
import { trackOutages } from './outage';
import { openSession } from './session';
import type { RedisSocket } from './socket';
import { RECONNECT_MS } from './timing';

/** Stands for the answer to a command that may or may not have reached Redis. */
export const DROPPED = Symbol('dropped');
/** Stands for the answer to a write that reached a replica, and so did nothing. */
export const READ_ONLY = Symbol('read-only');

/** Answers which say that this server is of no use now, whatever the command. */
const UNUSABLE = /^(LOADING|MASTERDOWN|NOAUTH)\b/;

/** What the back end sends its commands through. */
export interface RedisConnection {
  /** The messages of the channel. */
  readonly message$: Observable<string>;
  /** Emits when a new session is open, so messages may have been missed. */
  readonly connected$: Observable<unknown>;
  /** Resolves when Redis is there. Rejects with `store-unavailable` if it stays away. */
  ready(to: 'read' | 'write'): Promise<void>;
  /** Gives the answer, `DROPPED` or `READ_ONLY`, and never sends twice. Rejects at other errors. */
  send(command: string, ...args: (string | number)[]): Promise<unknown>;
  /** Cuts the wait for an outage's end short. */
  beginClose(): void;
  /** Ends the connection. */
  close(): void;
}

/** What a connection is made from. */
export interface ConnectionOptions {
  /** The channel to subscribe to. */
  readonly channel: string;
  /** A key that the store may delete, to tell a primary from a replica. */
  readonly unusedKey: string;
  /** Is told of outages. */
  readonly reporter: Reporter;
}

interface Session {
  readonly socket: RedisSocket;
  readonly subscription: Subscription;
  /** It has refused a write. It serves reads until the address leads to a primary again. */
  readonly isReplica?: boolean;
}

/** Connects and subscribes, or rejects with `store-unavailable`. */
export async function openConnection(
  { url, name }: Address,
  { channel, unusedKey, reporter }: ConnectionOptions,
): Promise<RedisConnection> {
  const makeClient = clientFactory(url);
  const outages = trackOutages(name, reporter);
  const session$ = new BehaviorSubject<Session | undefined>(undefined);
  const message$ = new Subject<string>();
  const connected$ = new Subject<void>();
  /** The next session while it opens, or the pause before it. */
  let pending = Subscription.EMPTY;

  /** `onFailure` is called if the session does not open. */
  function connect(onFailure: (failure: Failure) => void): void {
    const testKey = session$.value?.isReplica ? unusedKey : undefined;
    const subscription = (pending = new Subscription());
    const observer = {
      next(socket: RedisSocket): void {
        pending = Subscription.EMPTY;
        session$.value?.subscription.unsubscribe();
        outages.recover();
        session$.next({ socket, subscription });
        connected$.next();
      },
      error(error: unknown): void {
        const failure = toFailure(error);
        if (session$.value?.subscription !== subscription) return onFailure(failure);
        session$.next(undefined);
        reconnect(failure);
      },
    };
    subscription.add(openSession({ makeClient, channel, testKey, message$ }).subscribe(observer));
  }

  function reconnect(failure: Failure, tries = 1): void {
    pending.unsubscribe();
    pending = timer(Math.min(tries * 25, RECONNECT_MS)).subscribe(() =>
      connect((next) => reconnect(next, tries + 1)),
    );
    // Last, because whoever hears of it may close the store.
    outages.fail(failure);
  }

  await new Promise((resolve, reject) => {
    session$.pipe(first(Boolean)).subscribe(resolve);
    connect(({ kind, message }) => {
      const remedy = kind === 'network' ? ' Check the URL, and that Redis is running.' : '';
      reject(new TauError('store-unavailable', `Cannot use ${name}: ${message}.${remedy}`));
    });
  });

  return {
    message$,
    connected$,
    async ready(to) {
      const isFit = (session?: Session): boolean =>
        session !== undefined && (to === 'read' || !session.isReplica);
      const [session, error] = await firstValueFrom(
        combineLatest([session$, outages.overdue$]).pipe(
          filter(([session, error]) => isFit(session) || error !== undefined),
        ),
      );
      if (error && !isFit(session)) throw error;
    },
    async send(command, ...args) {
      const session = session$.value;
      if (!session) return DROPPED;
      try {
        return await session.socket.call(command, ...args);
      } catch (error) {
        if (isReply(error, /^READONLY/)) {
          // After a failover the old primary keeps its clients, while the address moves on.
          if (session$.value === session && !session.isReplica) {
            session$.next({ ...session, isReplica: true });
            reconnect(toFailure(error));
          }
          return READ_ONLY;
        }
        if (isReply(error, UNUSABLE)) session.socket.end(toFailure(error));
        if (session$.value?.socket !== session.socket) return DROPPED;
        throw error;
      }
    },
    beginClose: () => outages.beginClose(),
    close() {
      pending.unsubscribe();
      session$.value?.subscription.unsubscribe();
      session$.next(undefined);
      outages.close();
    },
  };
}
