import type { TauError } from './errors';
import type { Translations } from './language';
import type { Limits } from './limits';

/** What every part of a server is given: the limits, the words, and where errors go. */
export interface Context {
  readonly limits: Limits;
  readonly words?: Translations;
  readonly expireMs?: number;
  /** Is the same in each run of one program, and for no other. */
  readonly program?: string;
  /** `blame` says whose fault it is. The program's own faults must not pass unseen. */
  report(error: TauError, blame: 'program' | 'client'): void;
}
