// What a program asks of a key, and what a batch of such steps comes to. Nothing here has effects.
import type { TauError } from '../protocol/errors';
import type { Decision } from './backend';
import type { Coder } from './coder';
import { sameJson } from './json';

/** A value that the program gave to the subject. */
export interface SetStep {
  readonly kind: 'set';
  /** The value. */
  readonly text: string;
  /** The subject's coder. A stored value that fails it is not overwritten. */
  readonly coder: Coder<unknown>;
  /** True if it has waited for someone to mend the store. If they changed this key, they win. */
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
  /** Each ends one call. */
  readonly endings: readonly (() => void)[];
  /** Why the subject's value was left out, if it was. */
  readonly obstacle: TauError | undefined;
}

/** Tells a subject's value from a call. */
export const isSet = (step: Step): step is SetStep => step.kind === 'set';

/** Applies steps in order to `found`. `expected` is what the key held when it was last read. */
export function applySteps(
  steps: readonly Step[],
  found: string | undefined,
  expected: string | undefined,
): Outcome {
  const endings: (() => void)[] = [];
  let write: string | undefined;
  let obstacle: TauError | undefined;
  for (const step of steps) {
    const current = write ?? found;
    try {
      if (isSet(step)) {
        if (current !== undefined) step.coder.decode(current);
        if (!step.yields || sameJson(found, expected)) write = step.text;
        obstacle = undefined;
      } else {
        const result = step.run(current);
        write = result.write ?? write;
        endings.push(result.confirm);
      }
    } catch (error) {
      if (isSet(step)) obstacle = error as TauError;
      else endings.push(() => step.reject(error));
    }
  }
  return { write, stored: write ?? found, endings, obstacle };
}
