// The scale of a chart: its ends, and ticks whose labels are distinct and exact at any size.
import { exponentOf, formatFigure } from './figures';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

export interface Scale {
  readonly ticks: readonly Tick[];
  /** Where a value is: 0 at the bottom and 1 at the top. */
  readonly place: (value: number) => number;
}

interface Bounds {
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

/** Values that differ by less than this share of their size differ only by rounding. */
const RESOLUTION = 1e-12;
const SMALLEST_SPAN = 1e-300;
const PREFIXES = ['', 'k', 'M', 'G', 'T'];

const finite = (value: number): number =>
  Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));

const areApart = (low: number, high: number): boolean =>
  high - low > Math.max(SMALLEST_SPAN, Math.abs(low) * RESOLUTION);

/** The bounds that were given, and for the others the data with a margin. */
function endsOf(low: number, high: number, { min, max }: Bounds): [number, number] {
  if (min !== undefined && max !== undefined)
    return areApart(min, max) ? [min, max] : endsOf(low, high, {});
  const bottom = min ?? Math.min(low, max ?? low);
  const top = max ?? Math.max(high, bottom);
  const size = Math.abs(top) > SMALLEST_SPAN * 100 ? Math.abs(top) : 10;
  const margin = areApart(bottom, top) ? top / 10 - bottom / 10 : size / 10;
  // A margin does not cross zero: a count of files has no use for ticks below it.
  const below = finite(bottom >= 0 && top > 0 ? Math.max(0, bottom - margin) : bottom - margin);
  const above = finite(top <= 0 && bottom < 0 ? Math.min(0, top + margin) : top + margin);
  const ends: [number, number] = [min ?? below, max ?? above];
  return areApart(...ends) ? ends : [finite(bottom - size / 10), finite(top + size / 10)];
}

/** Labels for values that are multiples of 10 to the power of `exponent`, all in one form. */
function labelsOf(values: readonly number[], exponent: number): string[] {
  const largest = exponentOf(Math.max(...values.map(Math.abs)));
  if (largest >= 15 || exponent < -20 || largest < -5)
    return values.map((value) => (value === 0 ? '0' : value.toExponential()));
  // A prefix is used only where it makes the labels shorter.
  const thousands = largest < 4 ? 0 : Math.floor(Math.min(largest, exponent + 1) / 3);
  const shift = Math.max(0, thousands) * 3;
  return values.map((value) =>
    value === 0
      ? '0'
      : formatFigure(value / 10 ** shift, Math.max(0, shift - exponent)) + PREFIXES[shift / 3],
  );
}

/** Ticks at a step of 1, 2 or 5 times a power of ten: two or more, and about `count` at most. */
function ticksOf(bottom: number, top: number, count: number): Tick[] {
  const first = exponentOf(top / 2 - bottom / 2) + 1;
  let ticks: Tick[] = [];
  for (let exponent = Math.min(first, 308); ; exponent--) {
    for (const factor of [5, 2, 1]) {
      // Read from text, each is the double nearest to its label. A product would not be.
      const nth = (n: number): number => Number(`${n * factor}e${exponent}`);
      const values: number[] = [];
      if (nth(1) === Infinity) continue;
      for (let n = Math.floor(bottom / nth(1)); nth(n) <= top; n++)
        if (nth(n) >= bottom) values.push(nth(n));
      if (ticks.length >= 2 && values.length > count) return ticks;
      if (values.length < 2) continue;
      const labels = labelsOf(values, exponent);
      ticks = values.map((value, at) => ({ value, label: labels[at] ?? '' }));
    }
  }
}

/** A scale for data from `low` to `high`, with room for `count` ticks. */
export function scaleOf(low: number, high: number, bounds: Bounds, count: number): Scale {
  const [bottom, top] = endsOf(low, high, bounds);
  return {
    ticks: ticksOf(bottom, top, count),
    // Halves, since the whole span may be too large for a number.
    place: (value) => (value / 2 - bottom / 2) / (top / 2 - bottom / 2),
  };
}
