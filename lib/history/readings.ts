// Readings in order of time, and how they are thinned.

/** Two arrays of plain numbers take 16 bytes a reading, where objects would take over 60. */
export interface Readings {
  /** Whole Unix milliseconds, in order. */
  readonly times: number[];
  /** NaN is a gap. */
  readonly values: number[];
}

export const noReadings = (): Readings => ({ times: [], values: [] });

/** How many of the readings are from before `time`. */
export function countBefore({ times }: Readings, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle]! < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds a reading, after any others of the same time. */
export function insert(readings: Readings, time: number, value: number): void {
  const { times, values } = readings;
  if (time >= (times.at(-1) ?? time)) {
    times.push(time);
    values.push(value);
  } else {
    const at = countBefore(readings, time + 1);
    times.splice(at, 0, time);
    values.splice(at, 0, value);
  }
}

/** Removes the readings from `first` to `last`, both included. */
export function remove(readings: Readings, first: number, last: number): void {
  const from = countBefore(readings, first);
  const count = countBefore(readings, last + 1) - from;
  readings.times.splice(from, count);
  readings.values.splice(from, count);
}

/** Moves the readings from the index `from` on by `ms`. */
export function move({ times }: Readings, from: number, ms: number): void {
  for (let at = from; at < times.length; at++) times[at]! += ms;
}

/**
 * Of the readings since `since`, keeps the newest, and in each stretch of time the lowest, the
 * highest and the last gap. A stretch is as long as `widthAt` says, which must be a power of two.
 * Stretches then nest, so thinning what has been thinned loses no peak.
 */
export function thin(
  readings: Readings,
  since: number,
  widthAt: (time: number) => number,
): Readings {
  const { times, values } = readings;
  const kept = noReadings();
  for (let at = countBefore(readings, since); at < times.length;) {
    const width = widthAt(times[at]!);
    const end = (Math.floor(times[at]! / width) + 1) * width;
    const first = at;
    let [low, high, gap] = [-1, -1, -1];
    for (; at < times.length && times[at]! < end; at++) {
      const value = values[at]!;
      if (Number.isNaN(value)) gap = at;
      else if (low < 0) low = high = at;
      else if (value < values[low]!) low = at;
      else if (value >= values[high]!) high = at;
    }
    for (let each = first; each < at; each++)
      if (each === low || each === high || each === gap || each === times.length - 1)
        insert(kept, times[each]!, values[each]!);
  }
  return kept;
}
