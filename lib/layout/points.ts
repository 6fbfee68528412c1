// Reads what a chart's series emits.
import { isFiniteNumber, isRecord, type Rule } from './rules';

/** A point as it was given. A bare value has no `x`, and a gap has no value. */
export type GivenPoint = readonly [x: number | undefined, value: number | null];

/** One emission of a series. */
export interface Emission {
  readonly points: readonly GivenPoint[];
  /** One point is added to the line, and an array replaces it. A `fitted` array is never cut. */
  readonly form: 'point' | 'array' | 'fitted';
}

/**
 * An array whose length is bounded already, so that a chart shows all of it whatever its `keep`.
 * It is a class so that the mark outlasts `map` and `filter`.
 */
export class FittedArray<A> extends Array<A> {}

/** How far apart in time the bare numbers of an array are put. */
export const SPACING_MS = 1000;
/** The furthest that a `Date` can be from 1970. */
const MAX_TIME = 8.64e15;

type Field = 'timestamp' | 'x';

function toPoint(input: unknown, field: Field): GivenPoint | undefined {
  const isPlaced = isRecord(input) && 'value' in input;
  const [x, value] = isPlaced ? [input[field], input.value] : [undefined, input];
  if (isPlaced && !(isFiniteNumber(x) && Math.abs(x) <= MAX_TIME)) return undefined;
  if (typeof value !== 'number' && value !== null && value !== undefined) return undefined;
  return [x as number | undefined, isFiniteNumber(value) ? value : null];
}

/** Gives undefined if the input is neither a point nor an array of them. */
function readEmission(input: unknown, field: Field): Emission | undefined {
  const inputs: unknown[] = Array.isArray(input) ? input : [input];
  const points: GivenPoint[] = [];
  for (const each of inputs) {
    const point = toPoint(each, field);
    if (!point) return undefined;
    points.push(point);
  }
  if (input !== inputs) return { points, form: 'point' };
  return { points, form: input instanceof FittedArray ? 'fitted' : 'array' };
}

const fitted = new WeakMap<object, Emission | undefined>();

/**
 * A history gives all phones the same array, which is read once. With 100 phones away, that and the
 * waiting in `LineSlot` take a new span from 10 ms to 0.3 ms.
 */
function readTimed(input: unknown): Emission | undefined {
  if (!(input instanceof FittedArray)) return readEmission(input, 'timestamp');
  if (!fitted.has(input)) fitted.set(input, readEmission(input, 'timestamp'));
  return fitted.get(input);
}

const isBareNumber = ([x, value]: GivenPoint): boolean => x === undefined && value !== null;

/** The rule for a series' `items`, by its x axis. */
export const pointRules = {
  time: {
    expects: 'numbers, null or { value, timestamp }, or arrays of those',
    mode: 'list',
    read: readTimed,
  },
  // A bare number has no place here: each phone would count the time from when it connected.
  elapsed: {
    expects: 'null or { x, value } with x in milliseconds, or arrays of those',
    mode: 'list',
    read(input) {
      const emission = readEmission(input, 'x');
      return emission?.points.some(isBareNumber) ? undefined : emission;
    },
  },
  number: {
    expects: 'numbers, null or { x, value }, or arrays of those',
    mode: 'list',
    read: (input) => readEmission(input, 'x'),
  },
} as const satisfies Record<string, Rule>;
