import { type BehaviorSubject, isObservable } from 'rxjs';
import { quote, TauError, wrapError } from '../protocol/errors';
import { reportFailure } from './failures';
import { Mirror } from './mirror';
import { POLL_MS, ticks } from './poll';

/**
 * A plain field as a BehaviorSubject. Setting it sets the field. While it has subscribers, it also
 * looks at the field four times a second. If a setter throws, that is reported and subscribers are
 * told what the field still holds.
 *
 * @example
 * ```ts
 * toggle({ note: 'Paused', value: property(job, 'isPaused') });
 * ```
 */
export function property<T extends object, K extends keyof T>(
  object: T,
  key: K,
): BehaviorSubject<T[K]> {
  if (isObservable(object))
    throw new TauError('bad-option', 'property takes a plain object; for a stream, use pick.');
  if (Object(object) !== object)
    throw new TauError('bad-option', `property takes an object, not ${quote(object)}.`);

  function write(value: T[K]): void {
    try {
      object[key] = value;
    } catch (error) {
      reportFailure(wrapError('binding-failed', `The property ${quote(key)} was not set`, error));
    }
  }
  return new Mirror(() => object[key], write, ticks(POLL_MS));
}
