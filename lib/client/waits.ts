// How long a page waits. These are in its first load, where RxJS's switchMap would cost 2.5 kB.
import {
  filter,
  interval,
  Observable,
  type OperatorFunction,
  type Subscription,
  timer,
} from 'rxjs';

const STEPS = 4;
const MAX_RETRY_MS = 2000;

/**
 * Starts to emit after `ms`. A plain timer would fire as soon as a blocked page runs again, before
 * the answer that came meanwhile is read. So this counts steps, of which a block costs only one.
 */
export const overdue = (ms: number): Observable<number> =>
  interval(ms / STEPS).pipe(filter((step) => step >= STEPS - 1));

/** Each number of the source is the time within which the next is due. Emits when it is overdue. */
export const watchdog: OperatorFunction<number, unknown> = (source) =>
  new Observable((subscriber) => {
    let wait: Subscription | undefined;
    return source.subscribe((ms) => {
      wait?.unsubscribe();
      subscriber.add((wait = overdue(ms).subscribe((step) => subscriber.next(step))));
    });
  });

/** Spread out, so that a roomful of phones does not return in the same instant. */
export const backOff = (failures: number): Observable<0> =>
  timer(Math.min(MAX_RETRY_MS, 100 * (2 ** failures - 1)) * (0.5 + Math.random() / 2));
