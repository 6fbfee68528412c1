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
  const [, figure] = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?) ?%?$/i.exec(text.trim()) ?? [];
  if (Number.isFinite(Number(figure))) return Number(figure);
  throw new Error(`It printed ${quote(text.trim())}, which is not a number such as 12.5.`);
}

/** `007` and very long numbers are names, and stay text. */
const FIGURE = /^-?(0|[1-9]\d{0,14})(\.\d+)?$/;

const lines = (text: string): string[] => text.split(/\r?\n/).filter((line) => line.trim() !== '');

/** Columns under a line of headings, as `ps` prints them. Only the last may have spaces in it. */
function table(text: string): unknown[] {
  const [names = [], ...rows] = lines(text).map((line) => line.trim().split(/(?<=\s)(?=\S)/));
  return rows.map((words) => {
    const cells = names.map((name, at) => {
      const cell = words
        .slice(at, at === names.length - 1 ? undefined : at + 1)
        .join('')
        .trim();
      return [name.trim(), FIGURE.test(cell) ? Number(cell) : cell] as const;
    });
    return Object.fromEntries(cells);
  });
}

export const READINGS: ReadonlyMap<string, (text: string) => unknown> = new Map(
  Object.entries({
    text: (text: string) => text.trimEnd(),
    number,
    lines,
    table,
    json,
    'json-lines': (text: string) => lines(text).map(json),
  }),
);
