/** What a table can sort by. What is none of these, or NaN, comes last. */
export type Sortable = string | number | boolean | Date | null | undefined;

let collator: Intl.Collator | undefined;

function toRank(value: unknown): string | number | undefined {
  if (typeof value === 'string') return value;
  const number = value === null ? NaN : Number(value);
  return Number.isNaN(number) ? undefined : number;
}

/** Numbers come before text, and "job 2" before "job 10". */
function compare(a: string | number, b: string | number): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  if (typeof b === 'number') return 1;
  return (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(a, b);
}

/** A sorted copy. Equal items keep their order. */
export function sortBy<T>(
  items: readonly T[],
  valueOf: (item: T) => unknown,
  way: 'ascending' | 'descending',
): T[] {
  const sign = way === 'ascending' ? 1 : -1;
  return items
    .map((item) => ({ item, rank: toRank(valueOf(item)) }))
    .sort(({ rank: a }, { rank: b }) =>
      a === undefined || b === undefined
        ? Number(a === undefined) - Number(b === undefined)
        : sign * compare(a, b),
    )
    .map(({ item }) => item);
}
