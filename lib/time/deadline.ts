import { first, interval, type Observable, timeInterval } from 'rxjs';
import { background } from './background';

const STEPS = 10;

/** A step that takes this much too long shows that the event loop was blocked. */
const LATE_MS = 100;

/**
 * Emits once a peer has had `ms` to act. A plain timer would fire as soon as a blocked event loop
 * runs again, before the answer that came meanwhile is read. So this counts steps, of which a block
 * costs one, and does not end on a late one, unless the loop stays that busy for as many again.
 * By default it leaves it to the peer's socket to keep the process running.
 */
export function deadline(
  ms: number,
  scheduler = background,
  maxSteps = STEPS,
): Observable<unknown> {
  const steps = Math.min(maxSteps, ms);
  const stepMs = Math.ceil(ms / steps);
  return interval(stepMs, scheduler).pipe(
    timeInterval(),
    first((step) => step.value + 1 >= (step.interval > stepMs + LATE_MS ? 2 * steps : steps)),
  );
}
