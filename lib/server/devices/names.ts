// What devices are called.
import { quote, TauError } from '../../protocol/errors';

export const MAX_NAME_LENGTH = 64;

// A User-Agent names other systems and browsers besides its own, so the first match counts.
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Chromebook: /CrOS/,
  Windows: /Windows/,
  Mac: /Macintosh/,
  Linux: /Linux/,
};
const BROWSERS = {
  Edge: /Edg(A|iOS)?\//,
  Opera: /OP[RT]\//,
  'Samsung Internet': /SamsungBrowser\//,
  Firefox: /Firefox\/|FxiOS\//,
  Chrome: /Chrome\/|CriOS\//,
  Safari: /Safari\//,
};

/** A first name, such as "Android, Chrome". It holds none of the client's own text. */
export function guessName(userAgent = ''): string {
  const found = [SYSTEMS, BROWSERS].flatMap(
    (names) => Object.entries(names).find(([, pattern]) => pattern.test(userAgent))?.[0] ?? [],
  );
  return found.join(', ') || 'Unknown device';
}

/** One line, without the characters that would command a terminal or reorder the text around it. */
export const cleanName = (name: string): string =>
  name.replace(/[\s\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim();

export const isName = (given: unknown): given is string =>
  typeof given === 'string' &&
  /[^\s\p{C}]/u.test(given) &&
  cleanName(given).length <= MAX_NAME_LENGTH;

/** Gives the name as it is to be stored, or throws. */
export function checkName(given: unknown): string {
  if (isName(given)) return cleanName(given);
  const rule = `text of 1 to ${MAX_NAME_LENGTH} characters`;
  throw new TauError('bad-option', `A device's name must be ${rule}, not ${quote(given)}.`);
}
