// A key has one request to the back end under way at a time, and what is asked meanwhile is batched
// into the next. So answers cannot cross, and a burst costs two writes.
import type { BehaviorSubject } from 'rxjs';
import type { TauError } from '../protocol/errors';
import type { Backend } from './backend';
import type { Serializer } from './serializer';
import type { Reporter } from './reporter';
import { createBinding, type Binding } from './binding';
import { applySteps, isSet, type Step } from './steps';

const RETRY_MS = 1000;

/** Runs the reads and writes of one key, in order. */
export interface KeyQueue {
  /** See `Store.state`. */
  state<A>(serializer: Serializer<A>, initial: A): Promise<BehaviorSubject<A>>;
  /** See `Store.update`. */
  update<A>(serializer: Serializer<A>, fn: (current: A | undefined) => A): Promise<A>;
  /** See `Store.flush`. */
  flush(): Promise<void>;
  /** Reads the key again. */
  refresh(): void;
  /** Makes a last try at what is waiting. Gives the reason if the subject's value is lost. */
  close(): Promise<TauError | undefined>;
}

/** Makes a queue, which does nothing until it is asked. */
export function createKeyQueue(key: string, backend: Backend, reporter: Reporter): KeyQueue {
  let queue: Step[] = [];
  let batch: Step[] = [];
  let stored: string | undefined;
  let binding: Binding<unknown> | undefined;
  let running: Promise<void> | undefined;
  let pause: NodeJS.Timeout | undefined;
  let failure: TauError | undefined;
  let isStale = false;
  let isClosing = false;

  function advance(): void {
    if (running || isClosing) return;
    const isDue = pause ? !queue.every(isSet) : isStale || queue.length > 0;
    // The microtask lets the calls of one tick share a write.
    if (isDue) running = Promise.resolve().then(runBatch);
  }

  function pauseFor(ms: number): NodeJS.Timeout | undefined {
    clearTimeout(pause);
    if (isClosing) return undefined;
    return (pause = setTimeout(() => {
      pause = undefined;
      advance();
    }, ms));
  }

  function retryLater(error: TauError): void {
    failure = error;
    const unsaved = batch.findLast(isSet);
    // After an outage there is no telling whose change was the later, so the last to arrive wins.
    const yields = error.code !== 'store-unavailable';
    if (unsaved && queue[0]?.kind !== 'set') queue.unshift({ ...unsaved, yields });
    isStale = true;
    // A disk that stays full must not keep a finished program alive.
    pauseFor(RETRY_MS)?.unref();
    if (!isClosing) reporter.raise(self, error);
  }

  function show(): void {
    try {
      // A value that waits to be written is newer than any that was read.
      if (!queue.some(isSet)) binding?.show(stored);
      reporter.clear(self);
    } catch (error) {
      reporter.raise(self, error as TauError);
    }
  }

  async function runBatch(): Promise<void> {
    [batch, queue] = [queue, []];
    const hasSet = batch.some(isSet);
    const mustRetry = hasSet || isStale;
    isStale = false;
    try {
      const outcome = await backend.change(key, (found) => applySteps(batch, found, stored));
      stored = outcome.stored;
      if (hasSet) pauseFor(backend.pauseMs);
      if (hasSet) failure = undefined;
      if (outcome.setError) retryLater(outcome.setError);
      else show();
      for (const settle of outcome.callbacks) settle();
    } catch (error) {
      if (mustRetry) retryLater(error as TauError);
      for (const step of batch) if (!isSet(step)) step.reject(error);
    }
    [batch, running] = [[], undefined];
    advance();
  }

  function enqueue(step: Step): void {
    if (isSet(step) && queue.at(-1)?.kind === 'set') queue.pop();
    queue.push(step);
    advance();
  }

  const call = <A>(run: (current?: string) => { write?: string; value: A }): Promise<A> =>
    new Promise((resolve, reject) =>
      enqueue({
        kind: 'call',
        reject,
        run(current) {
          const { write, value } = run(current);
          return { write, confirm: () => resolve(value) };
        },
      }),
    );

  function bind(serializer: Serializer<unknown>, initial: string): Binding<unknown> {
    const save = (text: string, isRepeat: boolean): void => {
      // Writing a repeat could undo another process's change. But it does overrule our own update.
      const isUpdating = !batch.every(isSet) || !queue.every(isSet);
      if (!isRepeat || isUpdating) enqueue({ kind: 'set', text, serializer });
    };
    const made = createBinding({ serializer, initial, stored, reporter, save });
    if (isClosing) made.stop();
    return made;
  }

  const self: KeyQueue = {
    async state<A>(serializer: Serializer<A>, initial: A) {
      const initialText = serializer.encode(initial);
      if (!binding) await call(() => ({ value: undefined }));
      // The subject keeps its first codec, so a later one must at least fit its value.
      if (binding) serializer.encode(binding.subject.getValue() as A);
      binding ??= bind(serializer, initialText);
      return binding.subject as BehaviorSubject<A>;
    },
    update: (serializer, fn) =>
      call((current) => {
        const value = fn(current === undefined ? undefined : serializer.decode(current));
        return { write: serializer.encode(value), value };
      }),
    async flush() {
      if (binding?.fault) throw binding.fault;
      if (!batch.some(isSet) && !queue.some(isSet)) return;
      // A call is not made to wait, so it takes the value along, and fails if that write fails.
      await call(() => ({ value: undefined }));
      if (failure) throw failure;
    },
    refresh() {
      isStale = true;
      advance();
    },
    async close() {
      isClosing = true;
      clearTimeout(pause);
      binding?.stop();
      if (batch.length + queue.length === 0) return undefined;
      await running;
      if (queue.length > 0) await runBatch();
      return queue.length > 0 ? failure : undefined;
    },
  };
  return self;
}
