import {
  asyncScheduler,
  defer,
  distinctUntilChanged,
  isObservable,
  map,
  type Observable,
  shareReplay,
  startWith,
  Subject,
  switchMap,
  throttleTime,
  type Timestamp,
} from 'rxjs';
import { FittedArray, pointRules } from '../layout/points';
import * as is from '../layout/rules';
import { follow } from '../layout/subjects';
import type { Bindable } from '../layout/types';
import { mention } from '../layout/widget';
import type { ChartPoint } from '../layout/widgets/chart';
import { quote, TauError, wrapError } from '../protocol/errors';
import type { Store } from '../store/store';
import { Recording } from './recording';
import { keepIn } from './saving';

/** The options of {@link history}. */
export interface HistoryOptions {
  /** How long a reading is kept. Default: a week. */
  readonly keepMs?: number;
  /** Keeps the readings through a restart. They are saved each minute, and when the store closes. */
  readonly store?: Store;
  /** Their key in `store`. Each history, and each process, needs its own. */
  readonly key?: string;
}

/** What {@link history} has recorded. */
export interface History {
  /**
   * The last `ms` milliseconds as a chart's series: at most 1,000 points, among which are the peaks
   * and troughs. It emits at once, and then for new readings, up to ten times a second.
   */
  last(ms: Bindable<number>): Observable<readonly Timestamp<number | null>[]>;
  /** Stops recording, and saves a last time. Rejects with `not-saved` if that fails. */
  stop(): Promise<void>;
}

const WEEK_MS = 7 * 86_400_000;
const SAVE_MS = 60_000;
const UPDATE_MS = 100;
const MAX_POINTS = 1000;

const badOption = (fault: string): TauError => new TauError('bad-option', `In history, ${fault}.`);

function checkSpan(name: string, ms: unknown): number {
  if (typeof ms === 'number' && ms > 0) return ms;
  throw badOption(`${name} must be a number of milliseconds above 0, not ${quote(ms)}`);
}

function checkOptions(options: HistoryOptions): void {
  if (!is.isRecord(options))
    throw badOption(`the options must be an object, not ${quote(options)}`);
  const { keepMs, store, key, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown)
    throw badOption(`there is no option ${quote(unknown)}; there are keepMs, store, key`);
  if (keepMs !== undefined) checkSpan('keepMs', keepMs);
  if (store !== undefined && !is.hasMethods(store, 'claim'))
    throw badOption(`the store must be one from rx-tau/store, not ${quote(store)}`);
  if ((store === undefined) !== (key === undefined)) throw badOption('store and key go together');
}

/** Gives a function that reads a span. It keeps its thinning while it can, so that old points do not change. */
function spanReader(recording: Recording, ms: number): () => readonly Timestamp<number | null>[] {
  let width = 0;
  return () => {
    let span = recording.last(ms, width);
    // If few points are left, the dense readings have left the span, and less thinning will do.
    if (width > 0 && span.times.length < MAX_POINTS / 5) span = recording.last(ms, (width = 0));
    while (span.times.length > MAX_POINTS) {
      const finest = (span.times.at(-1)! - span.times[0]!) / MAX_POINTS;
      width = Math.max(1, 2 * width, 2 ** Math.floor(Math.log2(finest)));
      span = recording.last(ms, width);
    }
    const points = new FittedArray<Timestamp<number | null>>();
    span.times.forEach((timestamp, at) => {
      const value = span.values[at]!;
      points[at] = { value: Number.isNaN(value) ? null : value, timestamp };
    });
    return points;
  };
}

/**
 * Records a chart's series from now on, with or without phones. Older readings are thinned, so a
 * week at ten a second takes under 1 MiB. An array replaces only the time that it covers.
 *
 * @example
 * ```ts
 * const heat = history(temperature$, { store, key: 'heat' });
 * chart({ series: { Kiln: heat.last(86_400_000) } });
 * ```
 */
export function history(
  source$: Observable<ChartPoint | readonly ChartPoint[]>,
  options: HistoryOptions = {},
): History {
  if (!isObservable(source$))
    throw badOption(`the source must be an Observable, not ${mention(source$)}`);
  checkOptions(options);
  const { keepMs = WEEK_MS, store, key = '' } = options;
  const recording = new Recording(keepMs);
  const changed$ = new Subject<void>();
  const saving = store && keepIn(store, key, recording, () => changed$.next());
  let hasWarned = false;

  function record(input: unknown): void {
    const emission = pointRules.time.read(input);
    if (emission) {
      recording.add(emission);
      changed$.next();
    } else if (!hasWarned) {
      hasWarned = true;
      const message = `A history takes ${pointRules.time.expects}, not ${quote(input)}. It was left out.`;
      process.emitWarning(new TauError('bad-value', message));
    }
  }

  const subscription = source$.subscribe({
    next: record,
    error(error: unknown) {
      record(null);
      process.emitWarning(wrapError('binding-failed', 'The source of a history failed', error));
    },
  });
  // Spans move on too, while the source is silent.
  const timer = setInterval(() => {
    void saving?.save();
    changed$.next();
  }, SAVE_MS).unref();

  const span = (ms: number): ReturnType<History['last']> =>
    defer(() => {
      const update$ = changed$.pipe(
        throttleTime(UPDATE_MS, asyncScheduler, { leading: true, trailing: true }),
      );
      return update$.pipe(startWith(undefined), map(spanReader(recording, checkSpan('last', ms))));
    });

  return {
    last(ms) {
      if (!isObservable(ms)) checkSpan('last', ms);
      return follow(ms).pipe(
        distinctUntilChanged(),
        switchMap(span),
        shareReplay({ bufferSize: 1, refCount: true }),
      );
    },
    async stop() {
      subscription.unsubscribe();
      clearInterval(timer);
      await saving?.end();
    },
  };
}
