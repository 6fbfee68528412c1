// The way to the server over plain HTTP, and back to a WebSocket once one works.
import { first, map, Observable, retry, switchMap, take, tap, timeout, timer } from 'rxjs';
import { PollSocket } from './poll-socket';
import { opened, type Socket } from './socket';

const MAX_PAUSE_MS = 30_000;

/** Firefox may hold a WebSocket back for a minute. */
const TRIAL_MS = 70_000;

/** Some proxies let a WebSocket open and then pass nothing, so the server is asked for a word. */
const answered = (socket: Socket): Observable<Socket> =>
  new Observable<Socket>((subscriber) => {
    socket.onmessage = () => subscriber.next(socket);
    socket.send(JSON.stringify({ type: 'Ping' }));
  }).pipe(take(1));

/** Tries until a WebSocket works, and emits it at a moment when `isSending$` is false. */
export const upgrade = (
  webSocket$: Observable<Socket>,
  isSending$: Observable<boolean>,
): Observable<Socket> =>
  webSocket$.pipe(
    switchMap(answered),
    switchMap((socket) =>
      isSending$.pipe(
        first((isSending) => !isSending),
        map(() => socket),
      ),
    ),
    timeout({ first: TRIAL_MS }),
    retry({ delay: (_, failures) => timer(Math.min(MAX_PAUSE_MS, 500 * 2 ** failures)) }),
  );

/** Emits a socket over HTTP and, when it can, a WebSocket that takes over with nothing lost. */
export const overHttp = (url: string, webSocket$: Observable<Socket>): Observable<Socket> =>
  new Observable((subscriber) =>
    opened(() => new PollSocket(url))
      .pipe(
        tap((poll) => subscriber.next(poll)),
        switchMap((poll) =>
          poll.heard$.pipe(
            take(1),
            switchMap(() => upgrade(webSocket$, poll.isSending$)),
            tap((socket) => {
              subscriber.next(socket);
              for (const text of poll.takeUnsent()) socket.send(text);
            }),
          ),
        ),
      )
      .subscribe({ error: (closed) => subscriber.error(closed) }),
  );
