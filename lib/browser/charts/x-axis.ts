// The x axis of a chart, in each of its kinds.
import type uPlot from 'uplot';
import { formatExact } from '../../protocol/figures';
import { spoken } from '../../protocol/language';
import type { X_AXES } from '../../protocol/lines';
import { scaleOf } from '../../protocol/scale';

export type XKind = (typeof X_AXES)[number];

export interface XAxis {
  readonly low: number;
  readonly high: number;
  /** The ticks for a plot that is so many ems wide. They are left out for the time of day. */
  ticks?(ems: number): readonly { readonly value: number; readonly label: string }[];
  /** An x as the reading of a touch names it. */
  describe(x: number): string;
}

const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];
const YEAR_MS = 365 * DAY_MS;
/** A lone point would otherwise be given a scale of years. */
const SHORTEST_MS = 5000;

/** uPlot takes 30 days for a month of the calendar, and 365 for a year. */
const STEPS = Object.entries({
  1000: [1, 2, 5, 10, 15, 30],
  [MINUTE_MS]: [1, 2, 5, 10, 15, 30],
  [HOUR_MS]: [1, 2, 3, 6, 12],
  [DAY_MS]: [1, 2, 7, 15, 30, 60, 90, 180],
  [YEAR_MS]: [1, 2, 5, 10, 25, 50, 100],
}).flatMap(([unit, counts]) => counts.map((count) => count * Number(unit)));

const DAY = { month: 'short', day: 'numeric' } as const;
const MINUTE = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
const SECOND = { ...MINUTE, second: '2-digit' } as const;

const formatTime = (time: number, options: Intl.DateTimeFormatOptions): string =>
  new Date(time).toLocaleString(spoken.now.language, options);

function formatFor(step: number): Intl.DateTimeFormatOptions {
  if (step >= YEAR_MS) return { year: 'numeric' };
  if (step >= 30 * DAY_MS) return { year: 'numeric', month: 'short' };
  if (step >= DAY_MS) return DAY;
  return step >= MINUTE_MS ? MINUTE : SECOND;
}

/** The ticks of the time of day are uPlot's, which knows the calendar. `em` is in pixels. */
export const clockTicks = (em: number): uPlot.Axis => ({
  space: (_plot, _axis, _min, _max, width) =>
    Math.max(5 * em, Math.min(6 * em, width / 2.5), width / 9),
  incrs: STEPS,
  values(plot, times, _axis, _space, step) {
    const end = plot.valToPos(plot.scales.x?.max ?? 0, 'x');
    return times.map((time) => {
      if (plot.valToPos(time, 'x') > end - 2.2 * em) return '';
      // Hours repeat from day to day, so midnight says which day it is.
      const isMidnight = step >= HOUR_MS && step < DAY_MS && new Date(time).getHours() === 0;
      return formatTime(time, isMidnight ? DAY : formatFor(step));
    });
  },
});

function clockAxis(first = Date.now(), high = first): XAxis {
  const low = Math.min(first, high - SHORTEST_MS);
  const isToday = [low, high].every(
    (x) => new Date(x).toDateString() === new Date().toDateString(),
  );
  const year = high - low > YEAR_MS / 2 ? ({ year: 'numeric' } as const) : {};
  const options = { ...(!isToday && DAY), ...year, ...(high - low > DAY_MS ? MINUTE : SECOND) };
  return { low, high, describe: (x) => formatTime(x, options) };
}

const UNITS = { day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS, second: 1000 };

/** "2h 30m", in the user's language, to the nearest `step`. */
function formatElapsed(ms: number, step: number): string {
  let rest = Math.round(Math.abs(ms) / step) * step;
  const sign = ms < 0 && rest > 0 ? '-' : '';
  const parts = Object.entries(UNITS).flatMap(([unit, length]) => {
    const count = unit === 'second' ? rest / length : Math.floor(rest / length);
    rest -= count * length;
    const options = { style: 'unit', unit, unitDisplay: 'narrow' } as const;
    return count > 0 ? count.toLocaleString(spoken.now.language, options) : [];
  });
  return sign + (parts.join(' ') || formatExact(0));
}

function elapsedAxis(low = 0, last = low): XAxis {
  const high = Math.max(last, low + SHORTEST_MS);
  const span = high - low;
  return {
    low,
    high,
    ticks(ems) {
      const step = STEPS.find((each) => span / each <= Math.min(9, ems / 4.5)) ?? span;
      const first = Math.ceil(low / step);
      return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => {
        const value = (first + at) * step;
        return { value, label: formatElapsed(value, step) };
      });
    },
    describe: (x) =>
      formatElapsed(x, span > 2 * HOUR_MS ? MINUTE_MS : span > MINUTE_MS ? 1000 : 10),
  };
}

function numberAxis(low = 0, last = low, isWhole: boolean): XAxis {
  const high = last > low ? last : low + 1;
  return {
    low,
    high,
    ticks(ems) {
      const count = Math.max(2, Math.min(9, isWhole ? high - low + 1 : 9, ems / 4));
      return scaleOf(low, high, { min: low, max: high }, count).ticks;
    },
    describe: (x) => formatExact(x),
  };
}

/** The axis for lines whose points have these x, in order. */
export function xAxisOf(kind: XKind, xs: readonly number[]): XAxis {
  if (kind === 'number') return numberAxis(xs[0], xs.at(-1), xs.every(Number.isInteger));
  return (kind === 'time' ? clockAxis : elapsedAxis)(xs[0], xs.at(-1));
}
