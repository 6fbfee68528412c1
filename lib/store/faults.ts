import { type Observable, Subject } from 'rxjs';
import type { TauError } from '../protocol/errors';

/** Reports a lasting fault once, however many keys meet it and however often they try again. */
export interface Faults {
  /** Each fault, as it begins. */
  readonly error$: Observable<TauError>;
  /** Says that `source` suffers from `error`. */
  raise(source: object, error: TauError): void;
  /** Says that `source` has recovered, so that its next fault is news. */
  clear(source: object): void;
  /** Completes `error$`, and drops whatever is raised later. */
  end(): void;
}

/** Makes the reporter of one store. */
export function createFaults(): Faults {
  const error$ = new Subject<TauError>();
  const standing = new Map<object, string>();
  const sufferers = new Map<string, number>();
  let hasEnded = false;

  function clear(source: object): void {
    const message = standing.get(source);
    if (message === undefined) return;
    standing.delete(source);
    const left = (sufferers.get(message) ?? 0) - 1;
    if (left > 0) sufferers.set(message, left);
    else sufferers.delete(message);
  }

  return {
    error$: error$.asObservable(),
    raise(source, error) {
      const isNews = !sufferers.has(error.message);
      clear(source);
      standing.set(source, error.message);
      sufferers.set(error.message, (sufferers.get(error.message) ?? 0) + 1);
      if (!isNews || hasEnded) return;
      if (error$.observed) error$.next(error);
      else console.error(`rx-tau: ${error.message}`);
    },
    clear,
    end() {
      hasEnded = true;
      error$.complete();
    },
  };
}
