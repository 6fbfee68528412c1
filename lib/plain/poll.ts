import {
  catchError,
  defer,
  exhaustMap,
  from,
  interval,
  merge,
  type Observable,
  of,
  ReplaySubject,
  share,
  Subject,
  tap,
} from 'rxjs';
import { isThenable, quote, TauError, wrapError } from '../protocol/errors';
import { MAX_TIMER_MS } from '../protocol/timing';
import { background } from '../time/background';
import { changesOnly } from './changes';
import { reportFailure } from './failures';

export const POLL_MS = 250;

const extraTicks = new Subject<void>();

/** Has every running poll read once more, so that a last screen shows the last values. */
export const pollNow = (): void => extraTicks.next();

/** Emits at once, and then each time that a poll should read. */
export const ticks = (everyMs: number): Observable<unknown> =>
  merge(interval(everyMs, background), extraTicks, of(0));

/**
 * A stream of what `read` gives, at once and on each change. All subscribers share one timer, which
 * runs only while there is one, and does not keep the process running.
 *
 * An async `read` is not called again until it has settled. If it throws or rejects, the stream
 * gives undefined and polling goes on. That is reported once, until a read succeeds again.
 *
 * @example
 * ```ts
 * readout({ note: 'Queued', value: poll(() => queue.length) });
 * ```
 */
export function poll<T>(
  read: () => T | PromiseLike<T>,
  everyMs = POLL_MS,
): Observable<T | undefined> {
  if (typeof read !== 'function')
    throw new TauError(
      'bad-option',
      `poll takes a function such as () => count, not ${quote(read)}.`,
    );
  if (typeof everyMs !== 'number' || !(everyMs >= 1 && everyMs <= MAX_TIMER_MS)) {
    const fault = `must be from 1 to ${MAX_TIMER_MS}, not ${quote(everyMs)}`;
    throw new TauError('bad-option', `The everyMs of poll ${fault}.`);
  }
  let isFailing = false;
  /** It outlasts the subscribers, so that one who comes next does not start a second read. */
  let pending: Promise<T> | undefined;

  function readOnce(): Observable<T> {
    const result = pending ?? read();
    if (!isThenable(result)) return of(result);
    return from((pending ??= Promise.resolve(result).finally(() => (pending = undefined))));
  }

  function fail(error: unknown): Observable<undefined> {
    if (!isFailing) reportFailure(wrapError('binding-failed', 'A poll failed', error));
    isFailing = true;
    return of(undefined);
  }

  const reading$ = defer(readOnce).pipe(
    tap(() => (isFailing = false)),
    catchError(fail),
  );
  return ticks(everyMs).pipe(
    exhaustMap(() => reading$),
    changesOnly(),
    share({ connector: () => new ReplaySubject(1) }),
  );
}
