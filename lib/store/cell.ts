// A cell runs one key. It has one exchange with the back end under way at a time, and what is asked
// meanwhile makes up the next. So answers cannot cross, and a burst costs two writes.
import type { BehaviorSubject } from 'rxjs';
import type { TauError } from '../protocol/errors';
import type { Backend } from './backend';
import type { Coder } from './coder';
import type { Faults } from './faults';
import { createMirror, type Mirror } from './mirror';
import { applySteps, isSet, type Step } from './steps';

const RETRY_MS = 1000;

/** One key of a store. */
export interface Cell {
  /** See `Store.state`. */
  state<A>(coder: Coder<A>, initial: A): Promise<BehaviorSubject<A>>;
  /** See `Store.update`. */
  update<A>(coder: Coder<A>, fn: (current: A | undefined) => A): Promise<A>;
  /** Reads the key again. */
  refresh(): void;
  /** Makes a last try at what is waiting. Gives the reason if the subject's value is lost. */
  close(): Promise<TauError | undefined>;
}

/** Makes a cell, which does nothing until it is asked. */
export function createCell(key: string, backend: Backend, faults: Faults): Cell {
  let queue: Step[] = [];
  let batch: Step[] = [];
  let stored: string | undefined;
  let mirror: Mirror<unknown> | undefined;
  let exchange: Promise<void> | undefined;
  let pause: NodeJS.Timeout | undefined;
  let failure: TauError | undefined;
  let isStale = false;
  let isClosing = false;

  function advance(): void {
    if (exchange || isClosing) return;
    const isDue = pause ? !queue.every(isSet) : isStale || queue.length > 0;
    // The microtask lets the calls of one tick share a write.
    if (isDue) exchange = Promise.resolve().then(runBatch);
  }

  function rest(ms: number): NodeJS.Timeout | undefined {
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
    rest(RETRY_MS)?.unref();
    if (!isClosing) faults.raise(cell, error);
  }

  function show(): void {
    try {
      // A value that waits to be written is newer than any that was read.
      if (!queue.some(isSet)) mirror?.show(stored);
      faults.clear(cell);
    } catch (error) {
      faults.raise(cell, error as TauError);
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
      if (hasSet) rest(backend.pauseMs);
      if (outcome.obstacle) retryLater(outcome.obstacle);
      else show();
      for (const end of outcome.endings) end();
    } catch (error) {
      if (mustRetry) retryLater(error as TauError);
      for (const step of batch) if (!isSet(step)) step.reject(error);
    }
    [batch, exchange] = [[], undefined];
    advance();
  }

  function ask(step: Step): void {
    if (isSet(step) && queue.at(-1)?.kind === 'set') queue.pop();
    queue.push(step);
    advance();
  }

  const call = <A>(run: (current?: string) => { write?: string; value: A }): Promise<A> =>
    new Promise((resolve, reject) =>
      ask({
        kind: 'call',
        reject,
        run(current) {
          const { write, value } = run(current);
          return { write, confirm: () => resolve(value) };
        },
      }),
    );

  function reflect(coder: Coder<unknown>, initial: string): Mirror<unknown> {
    const save = (text: string, isRepeat: boolean): void => {
      // Writing a repeat could undo another process's change. But it does overrule our own update.
      const isUpdating = !batch.every(isSet) || !queue.every(isSet);
      if (!isRepeat || isUpdating) ask({ kind: 'set', text, coder });
    };
    const made = createMirror({ coder, initial, stored, faults, save });
    if (isClosing) made.stop();
    return made;
  }

  const cell: Cell = {
    async state<A>(coder: Coder<A>, initial: A) {
      const initialText = coder.encode(initial);
      if (!mirror) await call(() => ({ value: undefined }));
      // The subject keeps its first codec, so a later one must at least fit its value.
      if (mirror) coder.encode(mirror.subject.getValue() as A);
      mirror ??= reflect(coder, initialText);
      return mirror.subject as BehaviorSubject<A>;
    },
    update: (coder, fn) =>
      call((current) => {
        const value = fn(current === undefined ? undefined : coder.decode(current));
        return { write: coder.encode(value), value };
      }),
    refresh() {
      isStale = true;
      advance();
    },
    async close() {
      isClosing = true;
      clearTimeout(pause);
      mirror?.stop();
      if (batch.length + queue.length === 0) return undefined;
      await exchange;
      if (queue.length > 0) await runBatch();
      return queue.length > 0 ? failure : undefined;
    },
  };
  return cell;
}
