// Who may connect: whoever has the key, or guesses no faster than a person mistypes.
import { createHash, createHmac, randomInt, timingSafeEqual } from 'node:crypto';

/** The role of the main key and of the code. */
export const OWNER = 'owner';

export interface Pairing {
  readonly key: string;
  readonly code: string;
  /** By role, the owner's too. */
  readonly keys: ReadonlyMap<string, string>;
  /** The role whose key this is, if any. */
  roleOf(offered: string): string | undefined;
  /** Gives the reason that the code is not accepted, in words for the person who typed it. */
  tryCode(offered: string, address: string | undefined): string | undefined;
}

interface Pace {
  /** How many wrong guesses may come at once. */
  readonly burst: number;
  /** After those, the time between two. */
  readonly everyMs: number;
}

/** 30 + 7,200 guesses in a day, at a million codes, have a chance of 0.72%. */
const OVERALL: Pace = { burst: 30, everyMs: 12_000 };
/** Slower, so that one guesser leaves most of the overall rate to others. */
const EACH_ADDRESS: Pace = { burst: 5, everyMs: 60_000 };

// A token bucket is kept as one number: the time at which it will be full again.
const waitMs = (pace: Pace, fullAt: number, now: number): number =>
  fullAt - now - (pace.burst - 1) * pace.everyMs;
const charged = (pace: Pace, fullAt: number, now: number): number =>
  Math.max(fullAt, now) + pace.everyMs;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Digests have one length, so the time tells nothing, not even the length of the secret. */
const equals = (offered: string, secret: Buffer): boolean =>
  timingSafeEqual(digest(offered), secret);

/** Printed addresses and browsers hold the result, so this must never change. */
const deriveKey = (ownerKey: string, role: string): string =>
  createHmac('sha256', ownerKey)
    .update(`rx-tau role ${role}`)
    .digest()
    .toString('base64url', 0, 16);

export function createPairing(
  key: string,
  code = String(randomInt(1e6)).padStart(6, '0'),
  roles: readonly string[] = [],
): Pairing {
  const keys = new Map([[OWNER, key]]);
  for (const role of roles) keys.set(role, deriveKey(key, role));
  const digests = [...keys].map(([role, secret]) => ({ role, secret: digest(secret) }));
  const codeDigest = digest(code);
  const addresses = new Map<string | undefined, number>();
  let overall = 0;
  return {
    key,
    code,
    keys,
    roleOf: (offered) => digests.find(({ secret }) => equals(offered, secret))?.role,
    tryCode(offered, address) {
      const now = performance.now();
      const own = addresses.get(address) ?? 0;
      const wait = Math.max(waitMs(OVERALL, overall, now), waitMs(EACH_ADDRESS, own, now));
      if (wait > 0) return `Too many wrong codes. Try again in ${Math.ceil(wait / 1000)} s.`;
      if (equals(offered.replace(/\s/g, ''), codeDigest)) return undefined;
      overall = charged(OVERALL, overall, now);
      for (const [other, fullAt] of addresses) if (fullAt < now) addresses.delete(other);
      addresses.set(address, charged(EACH_ADDRESS, own, now));
      return 'That is not the code.';
    },
  };
}
