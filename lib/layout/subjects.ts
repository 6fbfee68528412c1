import { type BehaviorSubject, defer, isObservable, map, type Observable, of } from 'rxjs';
import { same } from '../protocol/values';

/** By its shape, since the program may have another copy of RxJS than ours. */
export const isBehaviorSubject = <T>(input: T | Observable<T>): input is BehaviorSubject<T> =>
  isObservable(input) && 'getValue' in input && 'next' in input;

/**
 * What a source holds now. `next` is depth-first: if an earlier subscriber clamps 99 to 10, we are
 * told 10 and then 99. So a BehaviorSubject is asked for its value, and what it emits is only the cue.
 */
export const latest = <T>(subject: BehaviorSubject<T>, emitted: T): T =>
  subject.hasError || subject.closed ? emitted : subject.getValue();

/** Such a subject still holds its value, but gives it to no new subscriber. */
const hasCompleted = <T>(subject: BehaviorSubject<T>): boolean =>
  subject.isStopped && !subject.hasError && !subject.closed;

/** A constant or a stream, as a stream that ends on the source's last word. */
export function follow<T>(source: T | Observable<T>): Observable<T> {
  if (!isBehaviorSubject(source)) return isObservable(source) ? source : of(source);
  return defer(() =>
    hasCompleted(source)
      ? of(source.getValue())
      : source.pipe(map((emitted) => latest(source, emitted))),
  );
}

/** Emits a value. Subscribers after one that changed it heard ours last, so they are told the outcome. */
export function announce<T>(subject: BehaviorSubject<T>, value: T): void {
  subject.next(value);
  const outcome = latest(subject, value);
  if (!same(outcome, value)) subject.next(outcome);
}
