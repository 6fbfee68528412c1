// The points of a chart's line. The page imports this, so it stays free of io-ts.

export const X_AXES = ['time', 'elapsed', 'number'] as const;

/** A place on the x axis, and the value or, for a gap, null. A line's points are in order of x. */
export type LinePoint = [x: number, value: number | null];

/** What is read here of a series' node. */
interface Line {
  readonly items: readonly LinePoint[];
  readonly x?: (typeof X_AXES)[number];
  readonly dashed?: boolean;
  readonly step?: boolean;
  /** It may run into the future: it ends past the server's clock or, with no clock, came whole. */
  readonly ahead?: boolean;
}

/** The index of the last point that is not past `x`, or -1. */
export function indexAt(points: readonly LinePoint[], x: number): number {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle]![0] <= x) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The height at which a line is drawn at `x`, or null where it is not drawn. */
export function valueAt({ items, step }: Line, x: number): number | null {
  const at = indexAt(items, x);
  const [from, to] = [items[at], items[at + 1]];
  if (!from || from[1] === null) return null;
  if (from[0] === x || (to && step)) return from[1];
  if (!to || to[1] === null) return null;
  const share = (x - from[0]) / (to[0] - from[0]);
  return from[1] * (1 - share) + to[1] * share;
}

const endOf = ({ items }: Line): number => items.at(-1)?.[0] ?? -Infinity;

/** How far the measured lines have got. A dashed line is taken for a plan. */
export function progressOf(lines: readonly Line[]): number {
  const solid = lines.filter(({ dashed }) => !dashed);
  const growing = solid.filter(({ ahead, items }) => !ahead && items.length > 0);
  const measured = [growing, solid].find(({ length }) => length > 0) ?? lines;
  return Math.max(...measured.map(endOf));
}

/** What a legend shows: the last value or, if the line runs into the future, the present one. */
export function presentValue(line: Line, lines: readonly Line[], now: number): number | null {
  const isTime = (line.x ?? 'time') === 'time';
  const present = !isTime ? progressOf(lines) : line.ahead ? now : Infinity;
  return valueAt(line, Math.min(present, endOf(line)));
}
