// Where a button or an item leads.
import { MAX_KEY_LENGTH } from '../protocol/address';
import * as is from './rules';

/** The id of a page or, for a detail page, its id and a key. */
export type GoTo = string | readonly [page: string, key: string | number];

/** A key as a detail page gets it, or undefined if it will not do. */
export const readKey = (key: unknown): string | undefined =>
  is.scalar.read(key) !== undefined && String(key).length <= MAX_KEY_LENGTH
    ? String(key)
    : undefined;

export const KEY_RULE = `a number, or text of at most ${MAX_KEY_LENGTH} characters`;

export const goToRule: is.Rule = {
  expects: `the id of a page, or [id, key] where the key is ${KEY_RULE}`,
  mode: 'fixed',
  read(input) {
    if (!Array.isArray(input)) return is.string.read(input);
    const [page, key] = [is.string.read(input[0]), readKey(input[1])];
    return input.length === 2 && page !== undefined && key !== undefined ? [page, key] : undefined;
  },
};

/** TAU can switch only to a page without a key. For any other, the server switches. */
export const goToOnTau = (goTo: unknown): string | undefined =>
  typeof goTo === 'string' ? goTo : undefined;
