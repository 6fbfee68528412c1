// A token bucket, kept as one number: the time at which it will be full again. A new one is 0.
// Times are those of `performance.now()`.

export interface Pace {
  /** How many tokens it holds. */
  readonly burst: number;
  /** The time in which it gains one. */
  readonly everyMs: number;
}

/** The time until it has a token. It has one now if this is 0 or less. */
export const waitMs = ({ burst, everyMs }: Pace, fullAt: number, now: number): number =>
  fullAt - now - (burst - 1) * everyMs;

/** The bucket after a token has been taken. */
export const taken = ({ everyMs }: Pace, fullAt: number, now: number): number =>
  Math.max(fullAt, now) + everyMs;

/** A link that has stalled delivers all at once what was sent meanwhile. */
const BURST_SECONDS = 2;

/** What has a bucket for the packets that it receives. */
export interface Limited {
  fullAt: number;
}

/** Counts one packet. False means that the client is past its rate. */
export function spend(client: Limited, perSecond: number): boolean {
  const pace = { burst: BURST_SECONDS * perSecond, everyMs: 1000 / perSecond };
  const now = performance.now();
  if (waitMs(pace, client.fullAt, now) > 0) return false;
  client.fullAt = taken(pace, client.fullAt, now);
  return true;
}

/** Takes back what one packet cost. */
export function refund(client: Limited, perSecond: number): void {
  client.fullAt -= 1000 / perSecond;
}
