// Chooses the way to the server: a WebSocket or, if none opens while the server answers, plain HTTP.
import { Observable, Subscription } from 'rxjs';
import { deadline } from '../time/deadline';
import { ANOTHER_BUILD, type Socket } from './socket';

/**
 * One attempt to reach the server. It emits an open socket, and perhaps later a better one to take
 * over from it. `wasAnswered` is false if the last attempt heard nothing.
 */
export type Dial = (webSocket$: Observable<Socket>, wasAnswered: boolean) => Observable<Socket>;

export interface DialOptions {
  readonly url: string;
  /** The page's build, if the server should have the same. */
  build(): string | undefined;
  /** Few pages need it, so it is not in the first load. */
  loadFallback(): Promise<{
    overHttp(url: string, webSocket$: Observable<Socket>): Observable<Socket>;
  }>;
}

const OPEN_MS = 1500;

export const post = (
  url: string,
  signal: AbortSignal,
  headers: Record<string, string>,
  body?: string,
): Promise<Response> =>
  // Under the page's own policy, some browsers would send `Origin: null`.
  fetch(url, { method: 'POST', referrerPolicy: 'origin', signal, headers, body });

export function createDial(options: DialOptions): Dial {
  let didOpen = false;
  return (webSocket$, wasAnswered) =>
    new Observable((subscriber) => {
      const aborter = new AbortController();

      function whenServerAnswers(next: () => unknown, isNeedless = (): boolean => false): void {
        const fail = (closed: unknown): unknown => isNeedless() || subscriber.error(closed);
        post(options.url, aborter.signal, { 'tau-socket': 'probe' })
          .then(async (response) => {
            const { headers } = response;
            const build = headers.get('tau-build');
            if (!build) fail({ reason: headers.has('tau-refused') && (await response.text()) });
            else if (build !== (options.build() ?? build)) fail({ code: ANOTHER_BUILD });
            else if (!subscriber.closed && !isNeedless()) await next();
          })
          .catch(fail);
      }

      async function useHttp(): Promise<void> {
        const fallback = await options.loadFallback();
        if (!subscriber.closed) fallback.overHttp(options.url, webSocket$).subscribe(subscriber);
      }

      function useWebSocket(): void {
        const trial = new Subscription();
        let isAsking = false;
        // On a slow link the WebSocket may still open while the server is being asked.
        function tryHttp(): void {
          if (isAsking) return;
          isAsking = true;
          whenServerAnswers(
            () => (trial.unsubscribe(), useHttp()),
            () => didOpen,
          );
        }
        const late = deadline(OPEN_MS).subscribe(tryHttp);
        function next(socket: Socket): void {
          late.unsubscribe();
          didOpen = true;
          subscriber.next(socket);
        }
        subscriber.add(trial);
        trial.add(late);
        trial.add(webSocket$.subscribe({ next, error: tryHttp }));
      }

      // A WebSocket that opened and then said nothing is no use either.
      const next = didOpen ? useHttp : useWebSocket;
      didOpen = false;
      // Firefox delays a WebSocket by up to a minute after many have failed, so none is spent on a server that is down.
      if (wasAnswered) useWebSocket();
      else whenServerAnswers(next);
      return () => aborter.abort();
    });
}
