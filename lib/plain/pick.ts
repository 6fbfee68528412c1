import { type BehaviorSubject, isObservable, map, type Observable } from 'rxjs';
import { isBehaviorSubject } from '../layout/subjects';
import { mention } from '../layout/widget';
import { quote, TauError } from '../protocol/errors';
import { changesOnly } from './changes';
import { Mirror } from './mirror';

type Whole = Readonly<Record<PropertyKey, unknown>> | null | undefined;

function changedCopy(whole: Whole, key: PropertyKey, value: unknown): Whole {
  const copy: object = Array.isArray(whole)
    ? whole.slice()
    : (Object.setPrototypeOf({ ...whole }, Reflect.getPrototypeOf(whole ?? {})) as object);
  const field = { value, enumerable: true, writable: true, configurable: true };
  return Object.defineProperty(copy, key, field) as Whole;
}

/**
 * One field of a BehaviorSubject's value, as a BehaviorSubject. Setting it gives the source a
 * changed copy, so it can be an input's `value`.
 *
 * @example
 * ```ts
 * slider({ note: 'Volume', value: pick(settings$, 'volume') });
 * ```
 */
export function pick<T extends object, K extends keyof T>(
  source$: BehaviorSubject<T>,
  key: K,
): BehaviorSubject<T[K]>;
/** One field of what a stream emits, when it changes. It is undefined while there is no object. */
export function pick<T, K extends keyof NonNullable<T>>(
  source$: Observable<T>,
  key: K,
): Observable<NonNullable<T>[K] | (T extends null | undefined ? undefined : never)>;
export function pick(source$: Observable<Whole>, key: PropertyKey): Observable<unknown> {
  if (!isObservable(source$)) {
    const remedy = 'for a plain object, use property';
    throw new TauError(
      'bad-option',
      `pick takes an Observable, not ${mention(source$)}; ${remedy}.`,
    );
  }
  if (!['string', 'number', 'symbol'].includes(typeof key))
    throw new TauError('bad-option', `pick takes the name of a field, not ${quote(key)}.`);
  if (!isBehaviorSubject<Whole>(source$))
    return source$.pipe(
      map((whole) => whole?.[key]),
      changesOnly(),
    );
  return new Mirror(
    () => source$.getValue()?.[key],
    (value) => source$.next(changedCopy(source$.getValue(), key, value)),
    source$,
  );
}
