// What both ends know about values. The page imports this, so it stays free of io-ts.
import { say } from './language';

/** A place on a pad. Each axis runs from -1 to 1; `y` points up. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** What an input holds. It is a list for a `select` with `multiple`, and null for an empty number. */
export type Value = boolean | number | string | Point | readonly (string | number)[] | null;

/**
 * What an input holds. For a `select` with `multiple` that is a list, which `Array.isArray` tells.
 */
export type PublicValue = boolean | number | string | Point | List;

/** Programs take each object in a value for a Point, and read its `x` and `y`. They must still compile. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type List = readonly (string | number)[] & { readonly [Axis in keyof Point]?: any };

export const CENTRE: Point = Object.freeze({ x: 0, y: 0 });

export const TONES = ['neutral', 'accent', 'success', 'warning', 'danger'] as const;
export const SIZES = ['small', 'medium', 'large', 'huge'] as const;
export const ALIGNS = ['start', 'center', 'end'] as const;
export const MODES = ['auto', 'light', 'dark'] as const;
export const FONTS = ['system', 'rounded', 'serif', 'mono'] as const;

export const isInt32 = (input: unknown): boolean =>
  typeof input === 'number' && (input | 0) === input;

export const isWebAddress = (input: unknown): input is string =>
  typeof input === 'string' && /^https?:\/\/\S/i.test(input);

/** `HH:MM`, or empty for no time. */
export const isTime = (input: unknown): input is string =>
  typeof input === 'string' && /^(([01]\d|2[0-3]):[0-5]\d)?$/.test(input);

/** `YYYY-MM-DD` of a day that exists, or empty for no date. */
export const isDate = (input: unknown): input is string =>
  input === '' ||
  (typeof input === 'string' &&
    /^(?!0000)\d{4}-/.test(input) &&
    new Date(input).toJSON()?.slice(0, 10) === input);

export { same } from './same';

/** Whether two lists hold the very same things, in the same order. */
export const isSameList = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((each, at) => each === b[at]);

export interface NumberRules {
  readonly integer?: boolean;
  readonly signed?: boolean;
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

/** Why a number input may not hold this number, in words for the person who typed it. */
export function numberFault(rules: NumberRules, value: number): string | undefined {
  const { integer, signed, min, max, above, below } = rules;
  if (integer && !Number.isInteger(value)) return say('enterWholeNumber');
  if (min !== undefined && value < min) return say('atLeast', { limit: min });
  if (above !== undefined && value <= above) return say('above', { limit: above });
  if (max !== undefined && value > max) return say('atMost', { limit: max });
  if (below !== undefined && value >= below) return say('below', { limit: below });
  if (signed === false && value < 0) return say('notNegative');
  if (!Number.isFinite(value) || (integer && !isInt32(value))) return say('numberTooLarge');
  return undefined;
}

interface Steps {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** Bounds that come from streams may be the wrong way round. A slider then runs between them. */
export const ascending = ({ min, max, step }: Steps): Steps => ({
  min: Math.min(min, max),
  max: Math.max(min, max),
  step,
});

/** The position of a slider that is nearest to `value`, free of floating-point dust. */
export function nearestStep(range: Steps, value: number): number {
  const { min, max, step } = ascending(range);
  const last = Math.floor((max - min) / step + 1e-9);
  const steps = Math.max(0, Math.min(last, Math.round((value - min) / step)));
  const decimals = 14 - Math.floor(Math.log10(Math.max(Math.abs(min), Math.abs(max), step)));
  return Number((min + steps * step).toFixed(Math.max(0, Math.min(100, decimals))));
}

/** The first position of a slider above or below `value`, which may lie between two. */
export function nextStep(range: Steps, value: number, direction: 1 | -1): number {
  const nearest = nearestStep(range, value);
  const isPast = (nearest - value) * direction > range.step * 1e-9;
  return isPast ? nearest : nearestStep(range, nearest + direction * range.step);
}

/** How far a value is along a range, from 0 to 1. */
export const shareOf = (value: number, min: number, max: number): number =>
  Math.max(0, Math.min(1, (value - min) / (max - min)));
