// This machine's load, as a stream.
import { cpus, freemem, loadavg, totalmem } from 'node:os';
import { interval, map, type Observable, pairwise, startWith } from 'rxjs';

export interface Sample {
  /** Percent busy: of all the cores, and of each. */
  readonly cpu: number;
  readonly cores: number[];
  readonly usedGiB: number;
  readonly freeGiB: number;
  /** How many processes were running or waiting, over the last minute. */
  readonly load: number | undefined;
}

const readTimes = (): { idle: number; all: number }[] =>
  cpus().map(({ times }) => ({
    idle: times.idle,
    all: Object.values(times).reduce((a, b) => a + b),
  }));

export const sampleEvery = (periodMs: number): Observable<Sample> =>
  interval(periodMs).pipe(
    startWith(0),
    map(readTimes),
    pairwise(),
    map(([before, now]) => {
      const cores = now.map(({ idle, all }, core) => {
        const then = before[core] ?? { idle, all };
        return all > then.all ? Math.round(100 - (100 * (idle - then.idle)) / (all - then.all)) : 0;
      });
      return {
        cores,
        cpu: Math.round(cores.reduce((a, b) => a + b, 0) / (cores.length || 1)),
        usedGiB: (totalmem() - freemem()) / 2 ** 30,
        freeGiB: freemem() / 2 ** 30,
        load: loadavg()[0],
      };
    }),
  );

/** Keeps one core busy for as long as it is subscribed, in slices that leave room for the UI. */
export const burn$ = interval(0).pipe(
  map(() => {
    const until = performance.now() + 15;
    while (performance.now() < until);
  }),
);
