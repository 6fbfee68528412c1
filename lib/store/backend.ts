// What the core asks of a back end. Values cross this line as JSON text.
import type { Observable } from 'rxjs';

/** What to do about a key, given what it holds. */
export interface Decision {
  /** The text to store, if any. */
  readonly write: string | undefined;
}

/** Where the values are kept. */
export interface Backend {
  /** What messages call it. */
  readonly name: string;
  /** How long a subject's changes gather between two writes. */
  readonly pauseMs: number;
  /** Emits a key that may have changed, or nothing if any may have. The core reads it again. */
  readonly changed$: Observable<string | void>;
  /**
   * Reads a key and writes what `decide` says, as one atomic step. `decide` runs again if it was
   * overtaken; the result is the decision that took effect. A key has one call at a time.
   */
  change<D extends Decision>(key: string, decide: (stored: string | undefined) => D): Promise<D>;
  /** Says that the store is closing, so long waits should be cut short. */
  beginClose?(): void;
  /** Releases every handle. */
  close(): Promise<void>;
}
