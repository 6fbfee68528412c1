// One series' readings, in bounded memory and in order whatever the clock does.
import { type Emission, SPACING_MS } from '../layout/points';
import { countBefore, insert, move, noReadings, type Readings, remove, thin } from './readings';

/** What is saved. */
export interface Snapshot extends Readings {
  /** The recording's time when it was taken. */
  readonly takenAt: number;
}

/** Readings are thinned in stretches of their age divided by this, which is finer than a chart shows. */
const DETAIL = 512;
/** How many readings gather between two thinnings. */
const BATCH = 4096;
/** A change of the clock against the steady one that is smaller than this is only drift. */
const JUMP_MS = 2000;
/** A machine that slept for less than this leaves no gap. */
const SHORT_SLEEP_MS = 60_000;
/** A clock from before this has not been set. */
const EARLIEST = Date.UTC(2020, 0);
/** A clock that is this far past the earlier readings may be wrong. */
const LEAP_MS = 365 * 86_400_000;
/** A clock that is set, and disagrees with the earlier readings for this long, is taken to be right. */
const DOUBT_MS = 3_600_000;

const steadyOffset = (): number => Date.now() - Math.round(performance.now());

export class Recording {
  private readings = noReadings();
  private thinnedLength = 0;
  private offset = steadyOffset();
  /** How far the recording's time is ahead of a clock that is behind the earlier readings. */
  private lead = 0;
  /** When the clock last jumped or the saved readings were restored, by `performance.now`. */
  private changedAt = 0;
  /** When the readings began that go by the present clock, and so move if that is corrected. */
  private start = Date.now();
  /** When the readings before those ended. */
  private earlierEnd = -Infinity;

  constructor(private readonly keepMs: number) {}

  /** The time of a reading that comes now. Asking for it also notices a jump of the clock. */
  now(): number {
    const jump = steadyOffset() - this.offset;
    this.offset += jump;
    const clock = Date.now();
    if (Math.abs(jump) >= JUMP_MS) {
      const wasUnset = clock - jump < EARLIEST && clock >= EARLIEST;
      if (jump < 0 || this.lead > 0 || wasUnset) this.correct(jump);
      else if (jump > SHORT_SLEEP_MS) this.wake(clock - jump, clock);
    }
    if (this.lead > 0 && clock >= EARLIEST && this.isClockBelieved) {
      move(this.readings, 0, -this.lead);
      this.start -= this.lead;
      this.earlierEnd -= this.lead;
      this.lead = 0;
    }
    return clock + this.lead;
  }

  /** An array replaces only the readings from its first time to its last. */
  add({ points, form }: Emission): void {
    const now = this.now();
    const times = points.map(([time], at) =>
      time === undefined
        ? now - (points.length - 1 - at) * SPACING_MS
        : Math.round(time) + this.lead,
    );
    if (form !== 'point' && times.length > 0) {
      const first = times.reduce((a, b) => Math.min(a, b));
      const last = times.reduce((a, b) => Math.max(a, b));
      remove(this.readings, first, last);
    }
    points.forEach(([, value], at) => {
      insert(this.readings, times[at]!, value ?? NaN);
      if (this.readings.times.length > this.thinnedLength + BATCH) this.thin(now);
    });
  }

  /** Puts what an earlier run saved before this run's readings, with a gap between them. */
  restore(saved: Snapshot): void {
    this.now();
    this.correct(0, Math.max(this.earlierEnd, saved.takenAt + 1));
    const own = this.readings;
    this.readings = { times: [...saved.times], values: [...saved.values] };
    // A source that replays its readings gives again some that were saved.
    const firstOwn = Math.min(own.times[0] ?? Infinity, this.start);
    if (own.times.length > 0) remove(this.readings, own.times[0]!, own.times.at(-1)!);
    if (firstOwn > saved.takenAt) this.addGap(saved.takenAt);
    own.times.forEach((time, at) => insert(this.readings, time, own.values[at]!));
    this.thinnedLength = saved.times.length;
  }

  snapshot(): Snapshot {
    const takenAt = this.now();
    if (this.readings.times.length > BATCH) this.thin(takenAt);
    else this.forget(takenAt);
    return { takenAt, times: [...this.readings.times], values: [...this.readings.values] };
  }

  /** The readings of the last `ms`: all of them if `width` is 0, and else thinned to it. */
  last(ms: number, width: number): Readings {
    const since = this.now() - Math.min(ms, this.keepMs);
    if (width > 0) return thin(this.readings, since, () => width);
    const from = countBefore(this.readings, since);
    return { times: this.readings.times.slice(from), values: this.readings.values.slice(from) };
  }

  /** The clock was wrong, so this run's readings move with it, but not past the earlier ones. */
  private correct(jump: number, earlierEnd = this.earlierEnd): void {
    const start = Math.max(earlierEnd, this.start - this.lead + jump);
    const ms = start - this.start;
    // Until there are earlier ones, all readings are this run's, also those with older timestamps.
    const from = this.earlierEnd > -Infinity ? countBefore(this.readings, this.start) : 0;
    move(this.readings, from, ms);
    this.lead += ms - jump;
    this.start = start;
    this.earlierEnd = earlierEnd;
    this.changedAt = performance.now();
  }

  /** The steady clock stands still while a machine sleeps, so a jump ahead is time not recorded. */
  private wake(sleptAt: number, now: number): void {
    this.addGap(sleptAt);
    this.earlierEnd = sleptAt + 1;
    this.start = now;
    this.changedAt = performance.now();
  }

  private addGap(time: number): void {
    const before = this.readings.values[countBefore(this.readings, time + 1) - 1];
    if (before !== undefined && !Number.isNaN(before)) insert(this.readings, time, NaN);
  }

  /**
   * The time from which a reading's age is counted. A clock that has leapt ahead by years may soon be
   * put right, so for a while the earlier readings do not age by it.
   */
  private presentFor(time: number, now: number): number {
    const isInDoubt = this.start - this.earlierEnd > LEAP_MS && !this.isClockBelieved;
    return isInDoubt && time <= this.earlierEnd ? this.earlierEnd : now;
  }

  private get isClockBelieved(): boolean {
    return performance.now() - this.changedAt > DOUBT_MS;
  }

  private forget(now: number): void {
    const present = this.presentFor(this.readings.times[0] ?? now, now);
    remove(this.readings, -Infinity, present - this.keepMs - 1);
  }

  private thin(now: number): void {
    this.forget(now);
    const earlierPresent = this.presentFor(this.earlierEnd, now);
    const widthAt = (time: number): number => {
      // A timestamp may be in the future, so the distance counts either way.
      const age = Math.abs((time <= this.earlierEnd ? earlierPresent : now) - time);
      return 2 ** Math.floor(Math.log2(Math.max(1, age / DETAIL)));
    };
    this.readings = thin(this.readings, -Infinity, widthAt);
    this.thinnedLength = this.readings.times.length;
  }
}
