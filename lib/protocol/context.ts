import type { TauError } from './errors';
import type { Limits } from './limits';

/** What every part of a server is given: the limits, and where errors go. */
export interface Context {
  readonly limits: Limits;
  /** `blame` says whose fault it is. The program's own faults must not pass unseen. */
  report(error: TauError, blame: 'program' | 'client'): void;
}
