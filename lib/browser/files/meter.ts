// One transfer as the user sees it: its name, how far it is, and a button that stops it.
import { localNumber, say, translate } from '../../protocol/language';
import { h, setAttribute, setText, setVariable } from '../rendering/dom';
import { onTap } from '../input/gestures';
import '../widgets/progress.css';
import './files.css';

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** In powers of 1000, as phones show files. */
export function formatBytes(bytes: number, digits = 3): string {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), UNITS.length - 1);
  return `${localNumber(Number((bytes / 1000 ** power).toPrecision(digits)))}\u00a0${UNITS[power]}`;
}

export interface Meter {
  readonly el: HTMLElement;
  show(bytes: number): void;
  /** Says what the user must do for it to go on. */
  hint(text: string): void;
  /** Says how it ended. The button then only clears it away. */
  end(outcome: string, tone?: 'success' | 'danger'): void;
}

export function createMeter(name: string, size: number | undefined, onStop: () => void): Meter {
  const figure = h('span.amount', { ariaHidden: 'true' }, say('fileWaiting'));
  const bar = h('div.bar', { role: 'progressbar', ariaLabel: name });
  const outcome = h('p.outcome', { role: 'status' });
  const stop = h('button.stop', { type: 'button', ariaLabel: say('cancelFile', { name }) });
  const line = h('div.heading', {}, h('span.name', {}, name), figure);
  const el = h('div.transfer', {}, h('div', {}, line, bar, outcome), stop);
  onTap(stop, onStop);
  return {
    el,
    show(bytes) {
      const share = size ? Math.min(1, bytes / size) : undefined;
      const done = formatBytes(bytes);
      setText(figure, size ? say('fileProgress', { done, size: formatBytes(size) }) : done);
      setAttribute(bar, 'aria-valuenow', share && Math.floor(share * 100));
      setVariable(bar, 'filled', share);
      setText(outcome, '');
    },
    hint: (text) => setText(outcome, text),
    end(text, tone) {
      bar.hidden = true;
      setText(figure, size === undefined ? '' : formatBytes(size));
      setText(outcome, translate(text));
      setAttribute(outcome, 'data-tone', tone);
      setAttribute(stop, 'aria-label', say('clearFile', { name }));
    },
  };
}
