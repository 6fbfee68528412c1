import { type Observable, Subject } from 'rxjs';
import type { TauError } from '../protocol/errors';

/** Reports a lasting error once, however many keys meet it and however often they try again. */
export interface Reporter {
  /** Each error, as it begins. */
  readonly error$: Observable<TauError>;
  /** Says that `source` is failing with `error`. */
  raise(source: object, error: TauError): void;
  /** Says that `source` has recovered, so that its next error is reported. */
  clear(source: object): void;
  /** Completes `error$`, and drops whatever is raised later. */
  end(): void;
}

/** Makes the reporter of one store. */
export function createReporter(): Reporter {
  const error$ = new Subject<TauError>();
  const messageBySource = new Map<object, string>();
  const countByMessage = new Map<string, number>();
  let hasEnded = false;

  function clear(source: object): void {
    const message = messageBySource.get(source);
    if (message === undefined) return;
    messageBySource.delete(source);
    const left = (countByMessage.get(message) ?? 0) - 1;
    if (left > 0) countByMessage.set(message, left);
    else countByMessage.delete(message);
  }

  return {
    error$: error$.asObservable(),
    raise(source, error) {
      const isNew = !countByMessage.has(error.message);
      clear(source);
      messageBySource.set(source, error.message);
      countByMessage.set(error.message, (countByMessage.get(error.message) ?? 0) + 1);
      if (!isNew || hasEnded) return;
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
