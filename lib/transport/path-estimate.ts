// What the way to a browser can carry, as its acknowledgements show.

/** A frame whose acknowledgement has come. */
export interface Delivery {
  readonly sentAt: number;
  /** The bytes on the wire since the last acknowledgement. */
  readonly size: number;
  /** On the wire, with the earlier frames of its batch. */
  readonly batchSize: number;
  /** Where it stood in its batch, all of whose frames leave at the same time. */
  readonly place: 'only' | 'first' | 'later';
}

interface Sample extends Delivery {
  readonly at: number;
  /** All the bytes that had been acknowledged with this one. */
  readonly total: number;
}

/** A way that has kept up with single frames is tried with this much more. */
const GROWTH = 1.25;
/** Acknowledgements may come in a bunch, which looks like great speed. */
const MAX_GROWTH = 2;

/** Among so many deliveries, some have met no delay. */
const MAX_SAMPLES = 48;
/** When so many in a row have come at under this share of the rate, the way has narrowed. */
const SLOW_IN_A_ROW = 6;
const SLOW_SHARE = 0.7;

/** Fewer bytes than this take too little time to tell it from chance. */
const MIN_RUN = 2048;

/** So many frames are enough to tell how they are usually spaced. */
const SPACINGS = 15;

/** The least time between two searches of all the samples. Without it, a picture to ten phones stalls 35 ms longer. */
const SEARCH_EVERY_MS = 10;

const tripMs = ({ sentAt, at }: Sample): number => Math.max(1, at - sentAt);

/**
 * The best rate of any run of frames: the bytes that it had beyond the quickest trip, over the
 * time that it took beyond that. A delay can only lower a run's rate, whether it comes from the
 * network or from a page that holds messages back while a finger is down.
 */
function provenRate(samples: readonly Sample[], clearMs: (size: number) => number): number {
  const quickest = samples.reduce((best, each) => (tripMs(each) < tripMs(best) ? each : best));
  // If all of them waited in a queue, this lowers the rate until that has drained.
  const baseMs = Math.min(tripMs(quickest), clearMs(quickest.batchSize));
  let rate = 0;
  for (const [index, first] of samples.entries())
    for (let end = index; end < samples.length; end++) {
      const { total, at } = samples[end]!;
      const size = total - first.total + first.batchSize - quickest.batchSize;
      if (size >= MIN_RUN) rate = Math.max(rate, size / Math.max(1, at - first.sentAt - baseMs));
    }
  return rate;
}

export class PathEstimate {
  /** In bytes a millisecond. */
  rate: number;
  /** Without the wait in any queue. */
  roundTripMs: number;
  /** The bytes whose sending is a part of that time. */
  private roundTripSize: number;
  private last: Sample;
  private slowInARow = 0;
  private searchedAt = -Infinity;
  /** The rates at which the latest frames followed those that they left with. */
  private readonly spacings: number[] = [];
  /** The latest deliveries from batches of several frames. */
  private readonly samples: Sample[] = [];

  constructor(delivery: Delivery, now: number) {
    this.last = { ...delivery, at: now, total: delivery.size };
    this.roundTripMs = tripMs(this.last);
    this.roundTripSize = delivery.batchSize;
    this.rate = delivery.size / this.roundTripMs;
    if (delivery.place !== 'only') this.samples.push(this.last);
  }

  /** The rate as it usually looks. Where delays vary so much that frames come in bunches, it is too high. */
  get apparentRate(): number {
    return this.spacings.toSorted((a, b) => a - b)[this.spacings.length >> 1] ?? 0;
  }

  update(delivery: Delivery, now: number): void {
    const { last } = this;
    const { sentAt, size, batchSize, place } = delivery;
    const sample = (this.last = { ...delivery, at: now, total: last.total + size });
    const ms = tripMs(sample);
    // It met no queue if the frame before it was through by then. Only then can it show a longer way.
    const metNoQueue = last.at - sentAt <= Math.max(0, this.roundTripMs - size / this.rate);
    const share = ms < this.roundTripMs ? 1 : metNoQueue ? 1 / 4 : 0;
    this.roundTripMs += (ms - this.roundTripMs) * share;
    this.roundTripSize += (batchSize - this.roundTripSize) * share;

    if (place !== 'only') this.measureBatch(sample, last);
    else if (last.place === 'only') this.measureSingle(sample, last);
  }

  private measureBatch(sample: Sample, last: Sample): void {
    const { samples, spacings } = this;
    const { sentAt, at, size, batchSize, place } = sample;
    const tookMs = at - Math.max(last.at, sentAt + this.roundTripMs);
    this.slowInARow = size < tookMs * this.rate * SLOW_SHARE ? this.slowInARow + 1 : 0;
    const kept = this.slowInARow >= SLOW_IN_A_ROW ? SLOW_IN_A_ROW : MAX_SAMPLES;
    samples.splice(0, samples.push(sample) - kept);
    if (place === 'first') return;
    spacings.splice(0, spacings.push(size / Math.max(1, at - last.at)) - SPACINGS);
    if (samples.length === MAX_SAMPLES && at - this.searchedAt < SEARCH_EVERY_MS) return;
    this.searchedAt = at;
    const clearMs = (bytes: number): number =>
      this.roundTripMs + (bytes - this.roundTripSize) / this.rate;
    // Even the quickest trip may have been late, which makes the proven rate too high.
    const rate = Math.min(provenRate(samples, clearMs), this.apparentRate);
    this.rate = Math.max(rate, batchSize / tripMs(sample));
  }

  private measureSingle({ sentAt, at, size }: Sample, last: Sample): void {
    const [arrivedMs, sentMs] = [Math.max(0.1, at - last.at), sentAt - last.sentAt];
    // What arrives further apart than it left was held up, and so shows the limit.
    const isLimit = arrivedMs > sentMs * 1.1;
    const rate = isLimit ? size / arrivedMs : Math.max(this.rate, (size / arrivedMs) * GROWTH);
    this.rate = Math.min(rate, this.rate * MAX_GROWTH);
  }
}
