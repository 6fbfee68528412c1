// Keeps a chart's line in order of time, so that its last point is the newest and the first to be
// forgotten is the oldest.
import { isFiniteNumber, isRecord } from '../rules';
import { type Reviser, Revision } from './revision';

/** Unix milliseconds, and the value or, for a gap, null. */
export type Point = readonly [time: number, value: number | null];

/** How far apart the numbers of an array are put, since they bring no times. */
const SPACING_MS = 1000;
/** The furthest that a `Date` can be from 1970. */
const MAX_TIME = 8.64e15;

function toPoint(input: unknown, now: number): Point | undefined {
  const isTimed = isRecord(input) && 'value' in input;
  const { value, timestamp } = isTimed ? input : { value: input, timestamp: now };
  if (!isFiniteNumber(timestamp) || Math.abs(timestamp) > MAX_TIME) return undefined;
  if (isFiniteNumber(value)) return [timestamp, value];
  const isGap = typeof value === 'number' || value === null || value === undefined;
  return isGap ? [timestamp, null] : undefined;
}

export function createLine(keep: number): Reviser<Point> {
  let points: Point[] = [];
  let now = -Infinity;

  function replace(inputs: readonly unknown[]): Revision<Point> | undefined {
    const last = inputs.length - 1;
    const fresh = Array.from(inputs, (input, at) => toPoint(input, now - (last - at) * SPACING_MS));
    if (!fresh.every((point) => point !== undefined)) return undefined;
    points = fresh.sort(([a], [b]) => a - b).slice(-keep);
    return new Revision(Infinity, [...points]);
  }

  function insert(point: Point): Revision<Point> {
    let at = points.length;
    while ((points[at - 1]?.[0] ?? -Infinity) > point[0]) at--;
    if (at === 0 && points.length === keep) return new Revision(0, []);
    points.splice(at, 0, point);
    const items = points.slice(at);
    if (points.length > keep) points.shift();
    return new Revision(items.length - 1, items);
  }

  return (input) => {
    // If the clock is set back, the number that came last must still count as the newest.
    now = Math.max(now, Date.now());
    if (Array.isArray(input)) return replace(input);
    const point = toPoint(input, now);
    return point && insert(point);
  };
}
