// Where the rows of a windowed list are, made or not.

/** A row's place among all the items, and its distance from the top of the list. */
export type Mark = readonly [place: number, offset: number];

/** Between two marks, rows count as equally tall. */
function convert(marks: readonly Mark[], value: number, from: 0 | 1): number {
  const to = from === 0 ? 1 : 0;
  const at = marks.findIndex((mark) => mark[from] > value);
  const [low, high] = [marks[at - 1], marks[at]];
  if (!low || !high) return (high ?? marks.at(-1))?.[to] ?? 0;
  return low[to] + ((value - low[from]) / (high[from] - low[from])) * (high[to] - low[to]);
}

export const offsetOf = (marks: readonly Mark[], place: number): number => convert(marks, place, 0);

export const placeAt = (marks: readonly Mark[], offset: number): number =>
  convert(marks, offset, 1);
