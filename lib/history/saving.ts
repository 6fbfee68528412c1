// Keeps a recording in a store.
import { TauError } from '../protocol/errors';
import type { Store } from '../store/store';
import { StoredHistory } from './format';
import type { Recording } from './recording';

export interface Saving {
  /** Saves the recording, after taking in what is stored if that has not been done. Never rejects. */
  save(): Promise<void>;
  /** Saves a last time, and gives up the key. Rejects if that fails. */
  end(): Promise<void>;
}

/** Starts reading what is stored, and calls `onRestored` once the recording has it. */
export function keepIn(
  store: Store,
  key: string,
  recording: Recording,
  onRestored: () => void,
): Saving {
  const claim = store.claim(key, StoredHistory, end);
  let isRestored = false;
  let running: Promise<TauError | undefined> | undefined;
  let ending: Promise<void> | undefined;

  async function restore(): Promise<void> {
    const blank = { takenAt: -1, times: [], values: [] };
    const saved = await claim.update((stored) => stored ?? blank);
    isRestored = true;
    if (saved.times.length === 0) return;
    recording.restore(saved);
    onRestored();
  }

  async function write(): Promise<void> {
    if (!isRestored) await restore();
    const snapshot = recording.snapshot();
    // An update reads first, so a record that was damaged meanwhile is not overwritten.
    await claim.update(() => snapshot);
  }

  /** Runs a step, unless one is under way. Reports what fails, and gives it too. */
  function run(step: () => Promise<void>): Promise<TauError | undefined> {
    return (running ??= step()
      .then(
        () => undefined,
        (error: TauError) => error,
      )
      .then((error) => {
        running = undefined;
        claim.report(error);
        return error;
      }));
  }

  function end(): Promise<void> {
    return (ending ??= (async () => {
      await running;
      const error = await run(write);
      claim.release();
      // A damaged record has been reported, and is left as it is on purpose.
      if (!error || error.code === 'store-invalid') return;
      throw new TauError('not-saved', `A history was not saved. ${error.message}`, {
        cause: error,
      });
    })());
  }

  void run(restore);
  return {
    end,
    async save() {
      await running;
      if (!ending) await run(write);
    },
  };
}
