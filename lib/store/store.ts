import type * as t from 'io-ts';
import type { BehaviorSubject, Observable } from 'rxjs';
import { quote, TauError } from '../protocol/errors';
import type { Backend, Host } from './backend';
import { type Cell, createCell } from './cell';
import { type Coder, createCoder } from './coder';
import { createFaults } from './faults';

/** Values by key, kept in a file or in Redis. */
export interface Store {
  /**
   * Gives a key's subject. What the program sets is saved, and the subject follows `update`, other
   * processes and edits of the file. It holds `initial` while nothing is stored.
   *
   * A key has one subject, with the codec and `initial` of the first call. The store never
   * completes it. Rejects with `store-invalid` if the stored value fails the codec.
   *
   * @example
   * ```ts
   * const volume$ = await store.state('volume', t.number, 50);
   * volume$.next(60);
   * ```
   */
  state<A, O>(key: string, codec: t.Type<A, O>, initial: NoInfer<A>): Promise<BehaviorSubject<A>>;

  /**
   * Changes a value atomically, even across processes, and gives the new value once it is stored.
   *
   * `fn` gets `undefined` if nothing is stored. It must be synchronous and free of side effects,
   * because it runs again if another writer came first. Only one of its results counts.
   *
   * @example
   * ```ts
   * const votes = await store.update('votes', t.number, (n = 0) => n + 1);
   * ```
   */
  update<A, O>(
    key: string,
    codec: t.Type<A, O>,
    fn: (current: NoInfer<A> | undefined) => NoInfer<A>,
  ): Promise<A>;

  /**
   * Faults that no call is waiting to hear of, such as a failed write or a lost link, each once for
   * as long as it lasts. While nobody listens, they go to stderr. Completes when the store closes.
   */
  readonly error$: Observable<TauError>;

  /**
   * Saves what is unsaved and lets go of the file or the link. Subjects go on working, unsaved.
   * Rejects with `not-saved` if a value was lost; the store is closed all the same.
   * Calling it again gives the same promise.
   */
  close(): Promise<void>;
}

const badArgument = (name: string, expected: string, given: unknown): TauError =>
  new TauError('bad-option', `The ${name} must be ${expected}, not ${quote(given)}.`);

/** Throws unless `given` is a string with something in it that UTF-8 can carry. */
export function checkName(name: string, given: unknown): void {
  if (typeof given === 'string' && given !== '' && !/\p{Surrogate}/u.test(given)) return;
  throw badArgument(name, 'a non-empty string of whole characters', given);
}

/** Makes a store over the back end that `open` gives. */
export async function openStore(open: (host: Host) => Promise<Backend>): Promise<Store> {
  const cells = new Map<string, Cell>();
  const faults = createFaults();
  let closing: Promise<void> | undefined;
  const backend = await open({
    faults,
    changed(key) {
      if (key === undefined) cells.forEach((cell) => cell.refresh());
      else cells.get(key)?.refresh();
    },
  });

  function reach<A, O>(key: string, codec: t.Type<A, O>): [Cell, Coder<A>] {
    checkName('key', key);
    const place = `${quote(key)} in ${backend.name}`;
    if (closing) throw new TauError('closed', `Cannot use ${place}: the store is closed.`);
    if (typeof codec?.decode !== 'function' || typeof codec.is !== 'function') {
      throw badArgument(`codec of ${place}`, 'an io-ts type such as t.number', codec);
    }
    const cell = cells.get(key) ?? createCell(key, backend, faults);
    cells.set(key, cell);
    return [cell, createCoder(codec, place)];
  }

  async function close(): Promise<void> {
    backend.hurry?.();
    const failures = await Promise.all([...cells.values()].map((cell) => cell.close()));
    faults.end();
    await backend.close();
    const cause = failures.find(Boolean);
    if (!cause) return;
    const lost = [...cells.keys()].filter((_, at) => failures[at]).map(quote);
    const message = `The store closed without saving ${lost.join(', ')}. ${cause.message}`;
    throw new TauError('not-saved', message, { cause });
  }

  return {
    error$: faults.error$,
    async state(key, codec, initial) {
      const [cell, coder] = reach(key, codec);
      return cell.state(coder, initial);
    },
    async update(key, codec, fn) {
      const [cell, coder] = reach(key, codec);
      if (typeof fn !== 'function') throw badArgument(`update of ${quote(key)}`, 'a function', fn);
      return cell.update(coder, fn);
    },
    close: () => (closing ??= close()),
  };
}
