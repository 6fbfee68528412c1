// Which language the page speaks: the layout's `locale`, or else the phone's.
import { speechFor, spoken, type Translations, type Words } from '../../protocol/language';
import { WORDS } from '../../protocol/words';

// On Linux, WebKit passes on a locale such as "C" as its language. That is no language tag, and
// uPlot throws on it while it loads.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}

const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b|-(Arab|Hebr)\b/i;

/** The program's words, and the English that they replace. */
const [translations, english] = JSON.parse(
  document.getElementById('words')?.textContent ?? '[{}]',
) as [Translations, Words?];
Object.assign(WORDS, english);

export function applyLocale(locale: string | undefined): void {
  const language = locale ?? navigator.language;
  const { words } = (spoken.now = speechFor(language, translations));
  // A panel that was not written for this language is not mirrored: its Left would be on the right.
  const isMeant = locale !== undefined || Object.keys(words).length > 0;
  const root = document.documentElement;
  root.lang = isMeant ? language : 'en';
  root.dir = RIGHT_TO_LEFT.test(root.lang) ? 'rtl' : 'ltr';
}

applyLocale(undefined);
