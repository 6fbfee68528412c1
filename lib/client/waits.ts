// How long a page waits. These are in its first load, where RxJS's switchMap would cost 2.5 kB.
import { Observable, type OperatorFunction, type Subscription, timer } from 'rxjs';
import { deadline } from '../time/deadline';

const MAX_RETRY_MS = 2000;

/** Each number of the source is the time within which the next is due. Emits when it is overdue. */
export const watchdog: OperatorFunction<number, unknown> = (source) =>
  new Observable((subscriber) => {
    let wait: Subscription | undefined;
    return source.subscribe((ms) => {
      wait?.unsubscribe();
      subscriber.add((wait = deadline(ms).subscribe((step) => subscriber.next(step))));
    });
  });

/** Spread out, so that a roomful of phones does not return in the same instant. */
export const backOff = (failures: number): Observable<0> =>
  timer(Math.min(MAX_RETRY_MS, 100 * (2 ** failures - 1)) * (0.5 + Math.random() / 2));
