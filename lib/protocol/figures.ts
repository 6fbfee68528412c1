// Numbers as people read them. What is printed reads back as the value, to the precision shown.
// The page imports this, so it stays free of io-ts.
import { localNumber } from './language';
import type { NodeOf } from './nodes';
import { shareOf } from './values';

/** What shows in place of a figure when there is no reading. */
export const NO_READING = '–';

/** The power of ten of a number's first digit. */
export const exponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** A reading: to `digits` decimals or, by default, to at most two (below 1, to two digits). */
export function formatFigure(value: number | string | null | undefined, digits?: number): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'number' || !Number.isFinite(value)) return NO_READING;
  if (digits !== undefined) return localNumber(value.toFixed(digits).replace(/^-(?=[0.]+$)/, ''));
  return localNumber(Number(Math.abs(value) < 1 ? value.toPrecision(2) : value.toFixed(2)));
}

/** A setting or a bound: without floating-point dust, and with every digit that `step` can change. */
export function formatExact(value: number, step = 1): string {
  if (!Number.isFinite(value)) return NO_READING;
  const digits = Math.max(10, exponentOf(value) - Math.min(0, exponentOf(step)) + 4);
  return localNumber(digits > 15 ? value : Number(value.toPrecision(digits)));
}

export const withUnit = (figure: string, unit: string | undefined): string =>
  !unit || unit === '%' || unit === '°' ? figure + (unit ?? '') : `${figure} ${unit}`;

interface Reading {
  readonly value?: number | string | null;
  readonly digits?: number;
  readonly unit?: string;
}

/** A figure and its unit. A dash has no unit. */
export const formatReading = ({ value, digits, unit }: Reading): string =>
  value === undefined || value === null ? NO_READING : withUnit(formatFigure(value, digits), unit);

/** How much of a progress bar is done, from 0 to 1, if that is known. */
export const shareDone = ({ value, max }: NodeOf<'progress'>): number | undefined =>
  value === undefined || max <= 0 ? undefined : shareOf(value, 0, max);

/** Only what is done reads as 100%. */
export const formatPercent = (share: number): string =>
  withUnit(formatFigure(share < 1 ? Math.min(share * 100, 99) : 100, 0), '%');
