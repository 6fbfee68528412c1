/** The delay that a link usually has: the least of its last four. A stall does not raise it. */
export class Usual {
  private readonly samples: [number, number, number, number];
  private count = 0;
  private countedAt = -Infinity;

  constructor(firstMs: number) {
    this.samples = [firstMs, firstMs, firstMs, firstMs];
  }

  get ms(): number {
    const { samples } = this;
    return Math.min(samples[0], samples[1], samples[2], samples[3]);
  }

  /** Takes the delay of something that has just arrived. All that one stall held back counts once. */
  add(ms: number, now = performance.now()): void {
    const excess = ms - this.ms;
    if (excess > 0 && now - excess < this.countedAt) return;
    this.countedAt = now;
    this.samples[this.count++ % this.samples.length] = ms;
  }
}
