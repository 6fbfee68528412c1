import { asyncScheduler, type Observable } from 'rxjs';
import { deadline } from '../../time/deadline';

/** The longest wait between two tries to connect. */
export const RECONNECT_MS = 250;
/** A socket that owes an answer and is silent for this long is dead. An idle one is pinged as often. */
export const SILENCE_MS = 5000;
/** How long into an outage calls wait for its end. */
export const OUTAGE_WAIT_MS = 10_000;
/** The same, once the store is closing. */
export const CLOSING_WAIT_MS = 2000;

const STEP_MS = 50;

/** A deadline in short steps, since a program that uses a store may block its event loop many times in a row. */
export const waitFor = (ms: number): Observable<unknown> =>
  deadline(ms, asyncScheduler, Math.ceil(ms / STEP_MS));
