import Anser from 'anser';
import { toHex } from '../../protocol/colors';
import { h, setVariable } from '../rendering/dom';
import { legible, setFill } from '../rendering/look';

const hexOf = (rgb: string | null): string | undefined => (rgb ? toHex(rgb.split(',')) : undefined);

/** A terminal's colours are made for one background, so each is shaded to suit ours. */
function createRun(entry: Anser.AnserJsonEntry & { isInverted?: boolean }): HTMLElement {
  const { content, fg, bg, decorations, isInverted } = entry;
  const run = h(
    'span',
    { className: decorations.map((name) => `ansi-${name}`).join(' ') },
    content,
  );
  const [ink, paper] = [hexOf(fg), hexOf(bg)];
  // Anser takes plain text for white on black, and so its reverse would not show on a light page.
  if (isInverted && paper === '#ffffff') {
    run.classList.add('ansi-reverse');
  } else if (paper) {
    setFill(run, 'paper', paper);
  } else if (ink) {
    setVariable(run, 'on-light', legible(ink, false));
    setVariable(run, 'on-dark', legible(ink, true));
  }
  return run;
}

export function createLine(line: string): HTMLElement {
  if (!line.includes('\x1b')) return h('p', {}, line);
  return h('p', {}, ...Anser.ansiToJson(line, { remove_empty: true }).map(createRun));
}
