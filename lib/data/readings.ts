// The ways in which a poll reads what its command prints. Each throws if it cannot.
import { isTooDeep, quote, TOO_DEEP } from './faults';
import { parseJson } from './json';

function json(text: string): unknown {
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (cause) {
    throw new Error(`It printed ${quote(text.trim())}, which is not JSON.`, { cause });
  }
  if (isTooDeep(value)) throw new Error(TOO_DEEP);
  return value;
}

/** Tools such as `df` put a percent sign after a figure. */
function number(text: string): number {
  const [, figure] = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?) ?%?$/i.exec(text.trim()) ?? [];
  if (Number.isFinite(Number(figure))) return Number(figure);
  throw new Error(`It printed ${quote(text.trim())}, which is not a number such as 12.5.`);
}

const lines = (text: string): string[] => text.split(/\r?\n/).filter((line) => line.trim() !== '');

export const READINGS: ReadonlyMap<string, (text: string) => unknown> = new Map(
  Object.entries({
    text: (text: string) => text.trimEnd(),
    number,
    lines,
    json,
    'json-lines': (text: string) => lines(text).map(json),
  }),
);
