import type { TauError } from '../protocol/errors';
import type { Limits } from '../protocol/limits';

/** What all the connections of a server share. */
export interface Context {
  readonly limits: Limits;
  /** `blame` says whose fault it is. The program's own faults must not pass unseen. */
  report(error: TauError, blame: 'program' | 'client'): void;
}
