import { asyncScheduler, type SchedulerLike } from 'rxjs';

/** Like `asyncScheduler`, but its timers do not keep the process running. */
export const background: SchedulerLike = {
  now: () => asyncScheduler.now(),
  schedule(...args: Parameters<SchedulerLike['schedule']>) {
    const action = asyncScheduler.schedule(...args);
    // An action that repeats with the same delay keeps this timer. In virtual time it is a number.
    (action as { id?: { unref?(): void } }).id?.unref?.();
    return action;
  },
};
