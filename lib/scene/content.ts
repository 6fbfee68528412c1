import { type Observable, Subscription } from 'rxjs';
import { TauError, wrapError } from '../protocol/errors';
import type { Instance } from './instance';

/**
 * Gives each emission to `apply`, one at a time: what it causes to be emitted waits, and only the
 * newest of that counts. If it throws, that is reported and the emission is left out.
 */
export function applyEach(
  instance: Instance,
  subject: () => string,
  source: Observable<unknown>,
  apply: (emitted: unknown) => void,
): Subscription {
  let waiting: [unknown] | undefined;
  let isApplying = false;

  function attempt(emitted: unknown): void {
    try {
      apply(emitted);
    } catch (error) {
      const code = error instanceof TauError ? error.code : 'handler-failed';
      instance.report(wrapError(code, `A change to ${subject()} was left out`, error));
    }
  }

  function next(emitted: unknown): void {
    waiting = [emitted];
    if (isApplying) return;
    isApplying = true;
    while (waiting && !instance.isEnded) {
      const [newest] = waiting;
      waiting = undefined;
      attempt(newest);
    }
    isApplying = false;
  }

  const error = (cause: unknown): void =>
    instance.report(wrapError('binding-failed', `The Observable of ${subject()} failed`, cause));
  const subscription = source.subscribe({ next, error });
  return new Subscription(() => {
    try {
      subscription.unsubscribe();
    } catch (cause) {
      error(cause);
    }
  });
}
