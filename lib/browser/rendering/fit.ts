// Text that shrinks a little rather than have a word broken. The style sheet knows the room, and is
// told the width of the widest word.
import { h, setText, setVariable } from './dom';
import { THEME_EVENT } from './look';

/** Many other scripts may break between any two letters. */
const WORD = /[\d\p{P}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]+/gu;
/** A longer word would not fit anyway. */
const MAX_LETTERS = 18;

const ruler = h('canvas').getContext('2d');
addEventListener(THEME_EVENT, () => {
  if (ruler) ruler.font = `650 100px ${getComputedStyle(document.documentElement).fontFamily}`;
});

/** In ems. Figures are set with digits of one width, so a changing number keeps its size. */
const widthOf = (word: string): number =>
  word.length > MAX_LETTERS ? 0 : (ruler?.measureText(word.replace(/\d/g, '0')).width ?? 0) / 100;

export function setFittedText(element: HTMLElement, text = ''): void {
  if (element.textContent === text) return;
  const widest = (text.match(WORD) ?? []).reduce((most, word) => Math.max(most, widthOf(word)), 1);
  setVariable(element, 'word', widest.toFixed(2));
  setText(element, text);
}
