// A queue of jobs that only pretend to work.
import { BehaviorSubject, interval, type Subscription } from 'rxjs';

export interface Job {
  readonly id: number;
  readonly name: string;
  /** From 0 to 1. */
  readonly done: number;
  readonly isPaused: boolean;
  /** A job that has begun may have to wait again, when an earlier one is resumed. */
  readonly isRunning: boolean;
}

export const jobs$ = new BehaviorSubject<readonly Job[]>([]);
let lastId = 0;

export const add = (name = `Job ${lastId + 1}`): void =>
  jobs$.next([...jobs$.value, { id: ++lastId, name, done: 0, isPaused: false, isRunning: false }]);

export const edit = (id: number, change: Partial<Job>): void =>
  jobs$.next(jobs$.value.map((job) => (job.id === id ? { ...job, ...change } : job)));

export const remove = (id: number): void => jobs$.next(jobs$.value.filter((job) => job.id !== id));

const TICK_MS = 250;

/** Advances the first jobs that are neither done nor paused. */
export const work = (settings: () => { workers: number; seconds: number }): Subscription =>
  interval(TICK_MS).subscribe(() => {
    const { workers, seconds } = settings();
    const due = jobs$.value.filter(({ done, isPaused }) => done < 1 && !isPaused).slice(0, workers);
    const advance = (job: Job): Job =>
      due.includes(job)
        ? { ...job, isRunning: true, done: Math.min(1, job.done + TICK_MS / (seconds * 1000)) }
        : { ...job, isRunning: false };
    jobs$.next(jobs$.value.map(advance));
  });
