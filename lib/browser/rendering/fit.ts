// Text that shrinks a little rather than have a word broken. The style sheet knows the room, and is
// told the width of the widest word.
import { h, setText, setVariable } from './dom';
import { THEME_EVENT } from './look';

/** Many other scripts may break between any two letters. */
const WORD = /[\p{P}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{Nd}−+°]+/gu;
/** A longer word would not fit anyway. */
const MAX_LETTERS = 18;

/** In ems. Measuring lays out the page, so it is done once for each letter, and not for each word. */
const widths = new Map<string, number>();
let measuredFont = document.documentElement.dataset.font;

/** In ems. A canvas will not do: it does not set text as the page does. */
function measure(text: string, size = 100): number {
  const ruler = document.body.appendChild(h('span.ruler', {}, text));
  ruler.style.fontSize = `${size}px`;
  const { width } = ruler.getBoundingClientRect();
  ruler.remove();
  return width / size;
}

function widthOfLetter(letter: string): number {
  const width = widths.get(letter) ?? measure(letter);
  widths.set(letter, width);
  return width;
}

/** Some systems round each letter to whole pixels, so that small text is wider than its share. */
const roundsLetters = (): boolean =>
  [9.5, 11, 13.3].some(
    (size) => Math.abs(measure('minimum', size) / measure('minimum') - 1) > 0.01,
  );
let isRounded: boolean | undefined;

function widthOf(word: string): number {
  let width = 0;
  if (word.length <= MAX_LETTERS) for (const letter of word) width += widthOfLetter(letter);
  return width;
}

function fit(element: HTMLElement, text: string): void {
  const words = element.classList.contains('unbroken') ? [text] : (text.match(WORD) ?? []);
  const widest = words.reduce((most, word) => Math.max(most, widthOf(word)), 1);
  setVariable(element, 'word', widest.toFixed(2));
  if (!(isRounded ??= roundsLetters())) return;
  const letters = Math.max(0, ...words.map(({ length }) => (length > MAX_LETTERS ? 0 : length)));
  setVariable(element, 'rounding', `${letters}px`);
}

/** The text of an element with the class `unbroken` counts as one word. */
export function setFittedText(element: HTMLElement, text = ''): void {
  if (element.textContent === text) return;
  fit(element, text);
  setText(element, text);
}

addEventListener(THEME_EVENT, () => {
  const { font } = document.documentElement.dataset;
  if (font === measuredFont) return;
  measuredFont = font;
  widths.clear();
  for (const each of document.querySelectorAll<HTMLElement>('.fitted')) fit(each, each.textContent);
});
