// What the core asks of a back end. Values cross this line as JSON text.
import type { Reporter } from './reporter';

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

/** What a back end may tell the core. */
export interface BackendListener {
  /** Takes the errors that belong to no call. */
  readonly reporter: Reporter;
  /** Says that a key, or else any key, may have changed. The core reads it again. */
  changed(key?: string): void;
}
