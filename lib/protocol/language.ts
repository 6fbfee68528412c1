// The library's own words, in the user's language.
import { WORDS } from './words';

export type Word = keyof typeof WORDS;

/** Gives one of the library's own words, with `values` in place of the names in its braces. */
export const say = (word: Word, values: Readonly<Record<string, string | number>> = {}): string =>
  WORDS[word].replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
