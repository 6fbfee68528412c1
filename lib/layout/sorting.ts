import { PLAIN, type Speech } from '../protocol/language';
import { AMBIGUOUS, toAscii, ungroup } from '../protocol/numbers';

/** What a table can sort by. What is none of these, or NaN, comes last. */
export type Sortable = string | number | boolean | Date | null | undefined;

/** Text that starts with a number has both. */
interface Rank {
  readonly number?: number;
  readonly text?: string;
}

/** The number at the start of "−18 °C", "1,234.5 kB" or "$0.50". */
function figureIn(text: string): string | undefined {
  if (/^\p{L}/u.test(text)) return undefined;
  const [, sign = '', digits] =
    /^([-+]?)\p{Sc}? ?([-+]?\d+(?:[.,']\d+| \d{3}(?!\d))*)/u.exec(toAscii(text)) ?? [];
  return digits && sign + digits;
}

/** The decimal sign that a figure shows beyond doubt. */
const decimalIn = (figure = ''): string | undefined =>
  AMBIGUOUS.test(figure)
    ? undefined
    : /^[^.]*(\.)\d+$|^[^,]*(,)\d+$/.exec(figure)?.slice(1).join('');

function toNumber(figure: string, decimal: '.' | ','): number {
  const plain = ungroup(figure, decimal);
  // An address such as 10.0.0.2 is no fraction, and its text decides after its first number.
  return /[.,].*[.,]/.test(plain) ? parseInt(plain) : parseFloat(plain.replace(',', '.'));
}

function toRanks(values: readonly unknown[], { numerals }: Speech): (Rank | undefined)[] {
  const figures = values.map((value) => (typeof value === 'string' ? figureIn(value) : undefined));
  // The program wrote this text, and perhaps not as the user would.
  const sign = decimalIn(figures.find(decimalIn)) ?? numerals[10];
  return values.map((value, at) => {
    const figure = figures[at];
    if (typeof value !== 'string') {
      const number = value === null ? NaN : Number(value);
      return Number.isNaN(number) ? undefined : { number };
    }
    const number = figure === undefined ? NaN : toNumber(figure, sign === ',' ? ',' : '.');
    return Number.isNaN(number) ? { text: value } : { number, text: value };
  });
}

/** Numbers come before text, and "job 2" before "job 10". */
function compare(a: Rank, b: Rank, collator: Intl.Collator): number {
  if (a.number === b.number) return collator.compare(a.text ?? '', b.text ?? '');
  if (a.number === undefined) return 1;
  return b.number === undefined ? -1 : a.number - b.number;
}

/** A sorted copy, in the order of the user's language. Equal items keep their order. */
export function sortBy<T>(
  items: readonly T[],
  valueOf: (item: T) => unknown,
  way: 'ascending' | 'descending',
  speech: Speech = PLAIN,
): T[] {
  const sign = way === 'ascending' ? 1 : -1;
  const collator = new Intl.Collator(speech.language, { numeric: true });
  const ranks = toRanks(
    items.map((item) => valueOf(item)),
    speech,
  );
  return items
    .map((item, at) => ({ item, rank: ranks[at] }))
    .sort(({ rank: a }, { rank: b }) =>
      a && b ? sign * compare(a, b, collator) : Number(!a) - Number(!b),
    )
    .map(({ item }) => item);
}
