import type * as t from 'io-ts';
import type { BehaviorSubject, Observable } from 'rxjs';
import { quote, TauError } from '../protocol/errors';
import type { Backend } from './backend';
import { type KeyQueue, createKeyQueue } from './key-queue';
import { type Serializer, createSerializer } from './serializer';
import { createReporter, type Reporter } from './reporter';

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
   * Resolves once what a key's subject holds is stored or, without a key, what all of them hold.
   * Rejects with the reason if it cannot be stored now; the store goes on trying.
   *
   * @example
   * ```ts
   * form({ value: settings$, onSubmit: () => store.flush('settings') });
   * ```
   */
  flush(key?: string): Promise<void>;

  /**
   * Errors in the background, such as a failed write or a lost connection. Each is reported once
   * while it lasts. While nobody listens, they go to stderr. Completes when the store closes.
   */
  readonly error$: Observable<TauError>;

  /**
   * Saves what is unsaved and releases the file or the connection. Subjects go on working, unsaved.
   * Rejects with `not-saved` if a value was lost; the store is closed all the same.
   * Calling it again gives the same promise.
   */
  close(): Promise<void>;

  /** @internal Gives a key to one writer, such as a history. `onClose` is its last chance to save. */
  claim<A, O>(key: string, codec: t.Type<A, O>, onClose: () => Promise<void>): Claim<A>;
}

/** @internal A key that has one writer. */
export interface Claim<A> {
  /** Like `Store.update`, but it also works while the store is closing. */
  update(fn: (current: A | undefined) => A): Promise<A>;
  /** Reports an error on `error$` once while it lasts. Undefined says that it is over. */
  report(error: TauError | undefined): void;
  release(): void;
}

const badArgument = (name: string, expected: string, given: unknown): TauError =>
  new TauError('bad-option', `The ${name} must be ${expected}, not ${quote(given)}.`);

/** Throws unless `given` is a string with something in it that UTF-8 can carry. */
export function checkName(name: string, given: unknown): void {
  if (typeof given === 'string' && given !== '' && !/\p{Surrogate}/u.test(given)) return;
  throw badArgument(name, 'a non-empty string of whole characters', given);
}

/** Makes a store over the back end that `open` gives. */
export async function openStore(open: (reporter: Reporter) => Promise<Backend>): Promise<Store> {
  const queues = new Map<string, KeyQueue>();
  const claims = new Map<string, () => Promise<void>>();
  const reporter = createReporter();
  let closing: Promise<void> | undefined;
  const backend = await open(reporter);
  backend.changed$.subscribe((key) => {
    if (key === undefined) queues.forEach((queue) => queue.refresh());
    else queues.get(key)?.refresh();
  });

  function lookUp<A, O>(key: string, codec: t.Type<A, O>): [KeyQueue, Serializer<A>] {
    checkName('key', key);
    const place = `${quote(key)} in ${backend.name}`;
    if (closing) throw new TauError('closed', `Cannot use ${place}: the store is closed.`);
    if (typeof codec?.decode !== 'function' || typeof codec.is !== 'function') {
      throw badArgument(`codec of ${place}`, 'an io-ts type such as t.number', codec);
    }
    const queue = queues.get(key) ?? createKeyQueue(key, backend, reporter);
    queues.set(key, queue);
    return [queue, createSerializer(codec, place)];
  }

  async function closeKey(key: string, queue: KeyQueue): Promise<TauError | undefined> {
    const onClose = claims.get(key);
    const failure =
      onClose && (await onClose().catch((error: TauError) => error.cause as TauError));
    return (await queue.close()) ?? failure ?? undefined;
  }

  async function close(): Promise<void> {
    backend.beginClose?.();
    const failures = await Promise.all([...queues].map(([key, queue]) => closeKey(key, queue)));
    reporter.end();
    await backend.close();
    const cause = failures.find(Boolean);
    if (!cause) return;
    const lost = [...queues.keys()].filter((_, at) => failures[at]).map(quote);
    const message = `The store closed without saving ${lost.join(', ')}. ${cause.message}`;
    throw new TauError('not-saved', message, { cause });
  }

  return {
    error$: reporter.error$,
    async state(key, codec, initial) {
      const [queue, serializer] = lookUp(key, codec);
      return queue.state(serializer, initial);
    },
    async update(key, codec, fn) {
      const [queue, serializer] = lookUp(key, codec);
      if (typeof fn !== 'function') throw badArgument(`update of ${quote(key)}`, 'a function', fn);
      return queue.update(serializer, fn);
    },
    async flush(key) {
      if (closing)
        throw new TauError('closed', `Cannot save to ${backend.name}: the store is closed.`);
      if (key === undefined)
        return void (await Promise.all([...queues.values()].map((queue) => queue.flush())));
      const queue = queues.get(key);
      if (!queue) throw badArgument('key to flush', 'one that is in use', key);
      await queue.flush();
    },
    claim(key, codec, onClose) {
      const [queue, serializer] = lookUp(key, codec);
      if (claims.has(key)) throw badArgument('key of a history', 'one that no other has', key);
      claims.set(key, onClose);
      return {
        update: (fn) => queue.update(serializer, fn),
        report: (error) => (error ? reporter.raise(onClose, error) : reporter.clear(onClose)),
        release: () => void claims.delete(key),
      };
    },
    close: () => (closing ??= close()),
  };
}
