/** How many more packets a client may send before the clock is consulted. */
export interface Allowance {
  packetsLeft: number;
  refilledAt: number;
}

/** A link that has stalled delivers all at once what was sent meanwhile. */
const BURST_SECONDS = 2;

/** Counts one packet. False means that the client is past its rate. */
export function spend(allowance: Allowance, perSecond: number): boolean {
  if (allowance.packetsLeft < 1) {
    const now = performance.now();
    const seconds = Math.min(BURST_SECONDS, (now - allowance.refilledAt) / 1000);
    allowance.packetsLeft += seconds * perSecond;
    allowance.refilledAt = now;
  }
  return --allowance.packetsLeft >= 0;
}
