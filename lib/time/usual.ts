const SAMPLES = 4;

/** The delay that a link usually has: the least of its last few. A stall does not raise it. */
export class Usual {
  private samples: number[];
  private countedAt = -Infinity;

  constructor(firstMs: number) {
    this.samples = [firstMs];
  }

  get ms(): number {
    return Math.min(...this.samples);
  }

  /** Takes the delay of something that has just arrived. All that one stall held back counts once. */
  add(ms: number): void {
    const now = performance.now();
    if (ms > this.ms && now - (ms - this.ms) < this.countedAt) return;
    this.countedAt = now;
    this.samples = [ms, ...this.samples.slice(0, SAMPLES - 1)];
  }
}
