import type { Run } from '../protocol/server-packets';

/** Describes `after` as runs of `before`, with what `describe` makes of each newcomer between them. */
export function toRuns<T, Described>(
  before: readonly T[],
  after: readonly T[],
  describe: (newcomer: T) => Described,
): (Run | Described)[] {
  const places = new Map(before.map((each, at) => [each, at]));
  const pieces: (Run | Described)[] = [];
  let run: Run | undefined;
  for (const each of after) {
    const at = places.get(each);
    if (run && at === run[0] + run[1]) {
      run[1]++;
    } else {
      run = at === undefined ? undefined : [at, 1];
      pieces.push(run ?? describe(each));
    }
  }
  return pieces;
}
