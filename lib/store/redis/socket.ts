// One socket to Redis, from its opening to its end. It never reconnects.
import {
  BehaviorSubject,
  noop,
  type Observable,
  Subject,
  switchMap,
  takeUntil,
  tap,
  timer,
} from 'rxjs';
import { Failure, toFailure } from './failure';
import type { ClientFactory, Login } from './ioredis';
import { SILENCE_MS, waitFor } from './timing';

/** A socket that is connecting, open or ended. */
export interface RedisSocket {
  /** What the URL says. */
  readonly login: Login;
  /** The messages from its channels. It fails with the first `Failure`, which ends the socket. */
  readonly message$: Observable<string>;
  /** Connects, without logging in. Rejects with a `Failure`. */
  connect(): Promise<void>;
  /** Rejects with a `Failure`: the error that Redis answered, or why the socket ended. */
  call(command: string, ...args: (string | number)[]): Promise<unknown>;
  /** Ends the socket at once, unless it has ended. Calls that are waiting reject with `failure`. */
  end(failure: Failure): void;
}

/** Makes a socket, which watches for a server that has gone silent. */
export function createSocket(makeClient: ClientFactory): RedisSocket {
  const { client, login } = makeClient();
  /** Rejects each request that waits for an answer. */
  const waiting = new Set<(failure: Failure) => void>();
  /** Emits when the time of silence starts anew. */
  const activity$ = new BehaviorSubject<void>(undefined);
  const ended$ = new Subject<void>();
  const message$ = new Subject<string>();
  let endedBy: Failure | undefined;

  function end(failure: Failure): void {
    if (endedBy) return;
    endedBy = failure;
    ended$.next();
    // `disconnect` would wait for the server to close its side.
    if (client.stream) client.stream.destroy();
    else client.disconnect();
    for (const reject of waiting) reject(failure);
    message$.error(failure);
  }

  function request<T>(send: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (endedBy) return reject(endedBy);
      if (waiting.add(reject).size === 1) activity$.next();
      const answered = (): void => {
        waiting.delete(reject);
        activity$.next();
      };
      send().then(
        (answer) => {
          answered();
          resolve(answer);
        },
        (error: unknown) => {
          const failure = toFailure(error);
          if (failure.kind !== 'reply') return end(failure);
          answered();
          reject(failure);
        },
      );
    });
  }

  const call: RedisSocket['call'] = (command, ...args) => request(() => client.call(command, args));
  const ping = (): void => void call('ping').catch(noop); // an error is an answer too
  const giveUp = (): void => end(new Failure('network', `no answer in ${SILENCE_MS / 1000} s`));

  activity$
    .pipe(
      switchMap(() =>
        waiting.size > 0
          ? waitFor(SILENCE_MS).pipe(tap(giveUp))
          : timer(SILENCE_MS).pipe(tap(ping)),
      ),
      takeUntil(ended$),
    )
    .subscribe();
  client.on('error', (error) => end(toFailure(error)));
  client.on('end', () => end(new Failure('network', 'it was closed')));
  client.on('message', (_, message) => message$.next(message));

  return {
    login,
    message$,
    call,
    end,
    async connect() {
      await request(() => client.connect());
      // A long answer on a slow network is no silence.
      client.stream.on('data', () => activity$.next());
    },
  };
}
