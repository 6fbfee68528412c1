// The keys of the roles, and the code, which may be guessed no faster than a person mistypes.
import { randomInt } from 'node:crypto';
import { say } from '../protocol/language';
import { type Pace, taken, waitMs } from '../transport/rate-limit';
import { isSameSecret, sign } from './devices/keys';

/** The role of the main key and of the code. */
export const OWNER = 'owner';

export const NO_CODE = 'This program takes no pairing code.';

export interface Pairing {
  readonly key: string;
  /** Undefined if it is turned off. */
  readonly code: string | undefined;
  /** By role, the owner's too. */
  readonly keys: ReadonlyMap<string, string>;
  /** The role whose key this is, if any. */
  roleOf(offered: string): string | undefined;
  /** Gives the reason that the code is not accepted, in words for the person who typed it. */
  tryCode(offered: string, address: string | undefined): string | undefined;
}

/** 30 + 7,200 guesses in a day, at a million codes, have a chance of 0.72%. */
const OVERALL: Pace = { burst: 30, everyMs: 12_000 };
/** Slower, so that one guesser leaves most of the overall rate to others. */
const EACH_ADDRESS: Pace = { burst: 5, everyMs: 60_000 };

export function createPairing(
  key: string,
  code: string | false = String(randomInt(1e6)).padStart(6, '0'),
  roles: readonly string[] = [],
): Pairing {
  const keys = new Map([[OWNER, key]]);
  for (const role of roles) keys.set(role, sign(key, `role ${role}`));
  const addresses = new Map<string | undefined, number>();
  let overall = 0;
  return {
    key,
    code: code || undefined,
    keys,
    roleOf: (offered) => [...keys].find(([, secret]) => isSameSecret(offered, secret))?.[0],
    tryCode(offered, address) {
      if (!code) return NO_CODE;
      const now = performance.now();
      const own = addresses.get(address) ?? 0;
      const wait = Math.max(waitMs(OVERALL, overall, now), waitMs(EACH_ADDRESS, own, now));
      if (wait > 0) return say('tooManyCodes', { seconds: Math.ceil(wait / 1000) });
      if (isSameSecret(offered.replace(/\s/g, ''), code)) return undefined;
      overall = taken(OVERALL, overall, now);
      for (const [other, fullAt] of addresses) if (fullAt < now) addresses.delete(other);
      addresses.set(address, taken(EACH_ADDRESS, own, now));
      return say('wrongCode');
    },
  };
}
