// What a program asks of a key, and what a batch of such steps comes to. Nothing here has effects.
import type { TauError } from '../protocol/errors';
import type { Decision } from './backend';
import type { Serializer } from './serializer';
import { sameJson } from './json';

/** A value that the program gave to the subject. */
export interface SetStep {
  readonly kind: 'set';
  /** The value. */
  readonly text: string;
  /** The subject's serializer. A stored value that fails it is not overwritten. */
  readonly serializer: Serializer<unknown>;
  /** True if it has waited for someone to repair the store. If they changed this key, they win. */
  readonly yields?: boolean;
}

/** A call of `update`, or the first read for `state`. */
export interface CallStep {
  readonly kind: 'call';
  /** Gives the text to store, if any, and what ends the call once that is safe. May throw. */
  run(current: string | undefined): { write?: string; confirm: () => void };
  /** Ends the call with an error. */
  reject(error: unknown): void;
}

/** One thing that a program asks of a key. */
export type Step = SetStep | CallStep;

/** What a batch comes to. */
export interface Outcome extends Decision {
  /** What the key holds afterwards. */
  readonly stored: string | undefined;
  /** Each resolves or rejects one call. */
  readonly callbacks: readonly (() => void)[];
  /** Why the subject's value was left out, if it was. */
  readonly setError: TauError | undefined;
}

/** Tells a subject's value from a call. */
export const isSet = (step: Step): step is SetStep => step.kind === 'set';

/** Applies steps in order to `found`. `expected` is what the key held when it was last read. */
export function applySteps(
  steps: readonly Step[],
  found: string | undefined,
  expected: string | undefined,
): Outcome {
  const callbacks: (() => void)[] = [];
  let write: string | undefined;
  let setError: TauError | undefined;
  for (const step of steps) {
    const current = write ?? found;
    try {
      if (isSet(step)) {
        if (current !== undefined) step.serializer.decode(current);
        if (!step.yields || sameJson(found, expected)) write = step.text;
        setError = undefined;
      } else {
        const result = step.run(current);
        write = result.write ?? write;
        callbacks.push(result.confirm);
      }
    } catch (error) {
      if (isSet(step)) setError = error as TauError;
      else callbacks.push(() => step.reject(error));
    }
  }
  return { write, stored: write ?? found, callbacks, setError };
}
