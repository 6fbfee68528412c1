// The times under a chart.
import type uPlot from 'uplot';

const DAY_MS = 86_400_000;
const YEAR_MS = 365 * DAY_MS;

/** uPlot takes 30 days for a month of the calendar, and 365 for a year. */
const STEPS = Object.entries({
  1000: [1, 2, 5, 10, 15, 30],
  60_000: [1, 2, 5, 10, 15, 30],
  3_600_000: [1, 2, 3, 6, 12],
  [DAY_MS]: [1, 2, 7, 15, 30, 60, 90, 180],
  [YEAR_MS]: [1, 2, 5, 10, 25, 50, 100],
}).flatMap(([unit, counts]) => counts.map((count) => count * Number(unit)));

const DAY = { month: 'short', day: 'numeric' } as const;
const MINUTE = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;

function formatFor(step: number): Intl.DateTimeFormatOptions {
  if (step >= YEAR_MS) return { year: 'numeric' };
  if (step >= 30 * DAY_MS) return { year: 'numeric', month: 'short' };
  if (step >= DAY_MS) return DAY;
  return step >= 60_000 ? MINUTE : { ...MINUTE, second: '2-digit' };
}

/** `em` is the size of the labels' font, in pixels. */
export const timeAxis = (em: number): uPlot.Axis => ({
  size: 2 * em,
  space: (_plot, _axis, _min, _max, width) => Math.max(6 * em, width / 9),
  incrs: STEPS,
  grid: { show: false },
  values(plot, times, _axis, _space, step) {
    const format = new Intl.DateTimeFormat(undefined, formatFor(step));
    const end = plot.valToPos(plot.scales.x?.max ?? 0, 'x');
    return times.map((time) => {
      if (plot.valToPos(time, 'x') > end - 2.2 * em) return '';
      // Hours repeat from day to day, so midnight says which day it is.
      const isMidnight = step >= 3_600_000 && step < DAY_MS && new Date(time).getHours() === 0;
      return isMidnight ? new Date(time).toLocaleDateString(undefined, DAY) : format.format(time);
    });
  },
});
