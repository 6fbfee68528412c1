// Checks the option `words`, so that a mistake in it shows at the start and not on some phone.
import * as is from '../layout/rules';
import { quote, TauError } from '../protocol/errors';
import type { Translations, Words } from '../protocol/language';
import { type Word, WORDS } from '../protocol/words';

const namesIn = (text: string): string[] => text.match(/\{\w+\}/g) ?? [];

function faultIn(key: string, text: unknown): string | undefined {
  if (!Object.hasOwn(WORDS, key)) return 'is not one of the keys in the export `words`';
  if (typeof text !== 'string') return `must be text, not ${quote(text)}`;
  const english = WORDS[key as Word];
  const unknown = namesIn(text).find((name) => !namesIn(english).includes(name));
  return unknown && `has ${unknown}, which ${quote(english)} has not`;
}

function checkLanguage(language: string, words: unknown): Words {
  const refuse = (fault: string): TauError =>
    new TauError('bad-option', `In the option words, ${fault}.`);
  if (!is.language.read(language)) throw refuse(`${quote(language)} is not ${is.language.expects}`);
  if (!is.isRecord(words)) throw refuse(`${language} must be words by key, not ${quote(words)}`);
  const entries = Object.entries(words).filter(([, text]) => text !== undefined);
  for (const [key, text] of entries) {
    const fault = faultIn(key, text);
    if (fault) throw refuse(`${quote(key)} of ${language} ${fault}`);
  }
  return Object.fromEntries(entries);
}

/** Gives a copy. */
export const checkWords = (translations: Translations): Translations =>
  Object.fromEntries(
    Object.entries(translations).map(([tag, words]) => [tag, checkLanguage(tag, words)]),
  );
