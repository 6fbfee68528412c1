// What is said about an outage, and how long calls wait for its end.
import { BehaviorSubject, type Observable, Subscription } from 'rxjs';
import { TauError } from '../../protocol/errors';
import type { Reporter } from '../reporter';
import type { Failure } from './failure';
import { CLOSING_WAIT_MS, OUTAGE_WAIT_MS, waitFor } from './timing';

/** Follows the outages of one connection. */
export interface Outages {
  /** Holds the error for calls to reject with, while an outage has lasted too long to wait. */
  readonly overdue$: Observable<TauError | undefined>;
  /** Starts an outage, or gives the latest reason why it goes on. */
  fail(failure: Failure): void;
  /** Ends the outage, if there is one. */
  recover(): void;
  /** Shortens the wait, for this outage and the next. */
  beginClose(): void;
  /** Ends the wait for good. */
  close(): void;
}

/** `name` is the server's, for messages. */
export function trackOutages(name: string, reporter: Reporter): Outages {
  const overdue$ = new BehaviorSubject<TauError | undefined>(undefined);
  /** The errors of this outage, by reason. Each is reported once. */
  const reported = new Map<string, TauError>();
  let latest: TauError | undefined;
  let waitMs = OUTAGE_WAIT_MS;
  let wait = Subscription.EMPTY;

  function startWaiting(): void {
    wait.unsubscribe();
    wait = waitFor(waitMs).subscribe(() => overdue$.next(latest));
  }

  return {
    overdue$,
    fail({ kind, message }) {
      if (!latest) startWaiting();
      // A closed socket, and then a refused one, are the same news.
      const reason = kind === 'network' ? kind : message;
      const text = `Cannot use ${name} for now: ${message}. The store keeps trying.`;
      latest = reported.get(reason) ?? new TauError('store-unavailable', text);
      reported.set(reason, latest);
      if (overdue$.value) overdue$.next(latest);
      reporter.raise(latest, latest);
    },
    recover() {
      wait.unsubscribe();
      reported.forEach((error) => reporter.clear(error));
      reported.clear();
      latest = undefined;
      overdue$.next(undefined);
    },
    beginClose() {
      waitMs = CLOSING_WAIT_MS;
      if (latest && !overdue$.value) startWaiting();
    },
    close() {
      wait.unsubscribe();
      overdue$.next(new TauError('closed', `The connection to ${name} is closed.`));
    },
  };
}
