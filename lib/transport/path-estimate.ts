// What the way to a browser can carry, as its acknowledgements show.

/** A frame whose acknowledgement has come. */
export interface Delivery {
  readonly sentAt: number;
  /** The bytes on the wire since the last acknowledgement. */
  readonly size: number;
  /** Where it stood in its batch, all of whose frames leave at the same time. */
  readonly place: 'only' | 'first' | 'later';
  /** Whether nothing was in flight before it, so that it waited behind nothing. */
  readonly wasAlone: boolean;
}

/** A way that has kept up is tried with this much more. */
const GROWTH = 1.25;
/** Acknowledgements may come in a bunch, which looks like great speed. */
const MAX_GROWTH = 2;

/** Under this many bytes a millisecond, about 5 Mbit/s, a part takes longer than a screen's frame. */
const SLOW = 600;
/** On a narrow way, fewer deliveries than this look quick: those that a touch made the page hold back. */
const QUICK_SHARE = 0.12;

export class PathEstimate {
  /** In bytes a millisecond. */
  rate: number;
  /** Without the wait in any queue. */
  roundTripMs: number;
  /** The acknowledgement from which the rate is being measured. */
  private from: { sentAt: number; at: number; size: number; rate: number };

  private heardAt: number;
  /** Of the last 16 deliveries or so. */
  private quickShare = 0;

  constructor({ sentAt, size }: Delivery, now: number) {
    this.heardAt = now;
    this.roundTripMs = Math.max(1, now - sentAt);
    this.rate = size / this.roundTripMs;
    this.from = { sentAt, at: now, size: 0, rate: this.rate };
  }

  /** Uneven delays also lower the rate, but then many deliveries are quick. */
  get isSlow(): boolean {
    return this.rate < SLOW && this.quickShare < QUICK_SHARE;
  }

  update({ sentAt, size, place, wasAlone }: Delivery, now: number): void {
    const { from } = this;
    this.quickShare += (Number(size > SLOW * (now - this.heardAt)) - this.quickShare) / 16;
    this.heardAt = now;
    const roundTripMs = now - sentAt;
    if (roundTripMs < this.roundTripMs) this.roundTripMs = roundTripMs;
    else if (wasAlone) this.roundTripMs += (roundTripMs - this.roundTripMs) / 4;

    // The frames of one batch measure better among themselves than against the last batch.
    if (place !== 'first') {
      const [arrivedMs, sentMs] = [Math.max(0.1, now - from.at), sentAt - from.sentAt];
      const delivered = (from.size += size) / arrivedMs;
      // What arrives further apart than it left was held up, and so shows the limit.
      const isLimit = arrivedMs > sentMs * 1.1;
      const rate = isLimit ? delivered : Math.max(this.rate, delivered * GROWTH);
      this.rate = Math.min(rate, from.rate * MAX_GROWTH);
    }
    if (place !== 'later') this.from = { sentAt, at: now, size: 0, rate: this.rate };
  }
}
