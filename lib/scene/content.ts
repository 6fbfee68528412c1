import { defer, type Observable, Subscription } from 'rxjs';
import { TauError, wrapError } from '../protocol/errors';
import type { Instance } from './instance';

/**
 * Gives each emission to `apply`, one at a time: what it causes to be emitted waits, and only the
 * newest of that counts. If it throws, that is reported and the emission is left out. With
 * `emptiesOnFault`, `apply` is then given nothing, as it is if the stream fails.
 */
export function applyEach(
  instance: Instance,
  subject: () => string,
  source: Observable<unknown>,
  apply: (emitted: unknown) => void,
  emptiesOnFault = false,
): Subscription {
  let waiting: [unknown] | undefined;
  let isApplying = false;

  function attempt(emitted: unknown): void {
    try {
      apply(emitted);
    } catch (error) {
      const code = error instanceof TauError ? error.code : 'handler-failed';
      instance.report(wrapError(code, `A change to ${subject()} was left out`, error));
      if (emptiesOnFault && emitted !== undefined) waiting ??= [undefined];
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

  function error(cause: unknown): void {
    instance.report(wrapError('binding-failed', `The Observable of ${subject()} failed`, cause));
    if (emptiesOnFault) next(undefined);
  }

  // Through defer, a source that throws when it is subscribed to is one that fails.
  const subscription = defer(() => source).subscribe({ next, error });
  return new Subscription(() => {
    try {
      subscription.unsubscribe();
    } catch (cause) {
      error(cause);
    }
  });
}
