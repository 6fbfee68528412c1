// The library's own words, and numbers, in the user's language.
import { type Word, WORDS } from './words';

/** Words in place of the library's own, by the keys that {@link words} has. */
export type Words = Readonly<Partial<Record<Word, string>>>;

/** By language, such as `de` or `pt-BR`. */
export type Translations = Readonly<Record<string, Words>>;

type Values = Readonly<Record<string, string | number>>;

/** How one user is spoken to. */
export interface Speech {
  /** A tag such as `de-AT`. Without one, numbers are written as `String` writes them. */
  readonly language?: string;
  readonly words: Words;
  /** The digits from 0 to 9, and then the decimal sign. */
  readonly numerals: readonly string[];
}

export const PLAIN: Speech = { words: {}, numerals: [...'0123456789.'] };

/** The words for `de-AT` are those of `de`, with those of `de-AT` over them. */
export function speechFor(language: string, translations: Translations): Speech {
  const fitting = Object.keys(translations)
    .filter((tag) => `${language}-`.toLowerCase().startsWith(`${tag}-`.toLowerCase()))
    .sort((a, b) => a.length - b.length);
  const words = Object.assign({}, ...fitting.map((tag) => translations[tag])) as Words;
  const [one = '', ...rest] = (1234567890.5).toLocaleString(language, { useGrouping: false });
  return { language, words, numerals: [rest[8] ?? '', one, ...rest.slice(0, 8), rest[9] ?? ''] };
}

/** A page has one user, and sets this. On a server it stays plain, and each scene has its own. */
export const spoken = { now: PLAIN };

/** Gives a number the user's digits and decimal sign. Digits are not grouped: it may be a year or a port. */
export const localNumber = (plain: number | string, { numerals } = spoken.now): string =>
  String(plain).replace(/[\d.]/g, (sign) => numerals[sign === '.' ? 10 : Number(sign)] ?? sign);

/** Gives one of the library's own words, with `values` in place of the names in its braces. */
export const say = (word: Word, values: Values = {}, speech = spoken.now): string =>
  (speech.words[word] ?? WORDS[word]).replace(/\{(\w+)\}/g, (whole, name: string) => {
    const value = values[name] ?? whole;
    return typeof value === 'number' ? localNumber(value, speech) : value;
  });

/**
 * The server writes its messages in English. This gives one in the user's words, and any other text
 * as it is. Only numbers may stand for the values, or a program's own text could pass for a message.
 */
export function translate(message = '', speech = spoken.now): string {
  const numbers = message.match(/-?\d+(\.\d+)?/g) ?? [];
  for (const word of Object.keys(speech.words) as Word[]) {
    const names = WORDS[word].match(/\w+(?=\})/g) ?? [];
    const values = Object.fromEntries(names.map((name, at) => [name, Number(numbers[at])]));
    if (say(word, values, PLAIN) === message) return say(word, values, speech);
  }
  return message;
}
