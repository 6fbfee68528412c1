// A chart's node, worked out for drawing and for reading.
import { exponentOf, formatReading } from '../../protocol/figures';
import { type LinePoint, progressOf } from '../../protocol/lines';
import type { NodeOf } from '../../protocol/nodes';
import { type Scale, scaleOf } from '../../protocol/scale';
import type { Pen } from './pens';
import { type XAxis, xAxisOf } from './x-axis';

type Series = NodeOf<'series'>;

export type Line = Series & {
  readonly pen: Pen;
  /** Its y axis: 0 on the left, or 1 on the right. */
  readonly side: number;
};

export interface YAxis extends Scale {
  readonly unit: string;
}

export interface Figure {
  readonly lines: readonly Line[];
  /** Each x that has a point, in order. */
  readonly xs: readonly number[];
  readonly x: XAxis;
  /** One, or for two units two. */
  readonly y: readonly YAxis[];
}

export const seriesOf = ({ children = [] }: NodeOf<'chart'>): Series[] =>
  children.filter((child) => child.kind === 'series');

/** The decimals that a line's points need, but no more than its largest would show as a reading. */
function decimalsOf({ items }: Series, shown: number): number {
  const values = items.map(([, value]) => Math.abs(value ?? 0));
  const largest = values.reduce((most, value) => Math.max(most, value), 0);
  const most = Math.max(2, 1 - exponentOf(largest));
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-6;
  // A value between two points has three digits, however round the points are.
  let decimals = values.includes(Math.abs(shown))
    ? 0
    : Math.min(most, Math.max(0, 2 - exponentOf(largest)));
  for (const value of values)
    while (decimals < most && !isWhole(value * 10 ** decimals)) decimals++;
  return decimals;
}

/** A value of a line. Without `digits` all have the same decimals, unless that would hide one. */
export function formatOnLine(line: Series, value: number | null | undefined): string {
  if (line.digits !== undefined || typeof value !== 'number')
    return formatReading({ ...line, value });
  const digits = decimalsOf(line, value);
  const isHidden = digits > 10 || (value !== 0 && Math.abs(value) < 0.5 * 10 ** -digits);
  return formatReading({ ...line, value, digits: isHidden ? undefined : digits });
}

function scaleFor(
  lines: readonly Line[],
  { min, max }: { min?: number; max?: number },
  ticks: number,
): Scale {
  let [low, high] = [Infinity, -Infinity];
  for (const { items } of lines)
    for (const [, value] of items)
      if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low <= high) return scaleOf(low, high, { min, max }, ticks);
  const scale = scaleOf(0, 1, { min, max }, ticks);
  if (min !== undefined && max !== undefined) return scale;
  // With nothing to measure, the grid shows that this is a chart, and claims no values.
  return { ...scale, ticks: scale.ticks.map(({ value }) => ({ value, label: '' })) };
}

/** A stepped line holds its last value for as long as the measured lines go on. */
function heldTo(end: number, { items, step }: Series): LinePoint[] {
  const [x = end, value = null] = items.at(-1) ?? [];
  return step && value !== null && x < end ? [...items, [end, value]] : items;
}

/** `ticks` is how many a y axis has room for. */
export function figureOf(chart: NodeOf<'chart'>, pens: readonly Pen[], ticks: number): Figure {
  const all = seriesOf(chart);
  const units = [...new Set(all.map(({ unit = '' }) => unit))].slice(0, 2);
  const isClock = (chart.x ?? 'time') === 'time';
  const end = progressOf(all.filter(({ ahead }) => !(isClock && ahead)));
  const lines = all.map((series, at) => ({
    ...series,
    items: heldTo(end, series),
    pen: pens[at]!,
    side: Math.max(0, units.indexOf(series.unit ?? '')),
  }));
  const xs = [...new Set(lines.flatMap(({ items }) => items.map(([x]) => x)))].sort(
    (a, b) => a - b,
  );
  const y = units.map((unit, side) => {
    const own = lines.filter((line) => line.side === side);
    return { unit, ...scaleFor(own, side === 0 ? chart : {}, ticks) };
  });
  return { lines, xs, x: xAxisOf(chart.x ?? 'time', xs), y };
}
