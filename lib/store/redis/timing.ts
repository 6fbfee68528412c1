import { interval, type Observable, skip, take } from 'rxjs';

/** The longest wait between two tries to connect. */
export const RECONNECT_MS = 250;
/** A socket that owes an answer and is silent for this long is dead. An idle one is pinged as often. */
export const SILENCE_MS = 5000;
/** How long into an outage calls wait for its end. */
export const OUTAGE_WAIT_MS = 10_000;
/** The same, once the store is closing. */
export const CLOSING_WAIT_MS = 2000;

const TICK_MS = 50;

/**
 * Like `timer`, but leaves out the time for which our own event loop was blocked. A block of any
 * length counts as one tick, and Node reads its sockets between any two ticks.
 */
export const unblockedTimer = (ms: number): Observable<unknown> =>
  interval(TICK_MS).pipe(skip(Math.ceil(ms / TICK_MS) - 1), take(1));
