/** How many more packets a client may send before the clock is consulted. */
export interface TokenBucket {
  packetsLeft: number;
  refilledAt: number;
}

/** A link that has stalled delivers all at once what was sent meanwhile. */
const BURST_SECONDS = 2;

/** Counts one packet. False means that the client is past its rate. */
export function spend(bucket: TokenBucket, perSecond: number): boolean {
  if (bucket.packetsLeft < 1) {
    const now = performance.now();
    const seconds = Math.min(BURST_SECONDS, (now - bucket.refilledAt) / 1000);
    bucket.packetsLeft += seconds * perSecond;
    bucket.refilledAt = now;
  }
  return --bucket.packetsLeft >= 0;
}
