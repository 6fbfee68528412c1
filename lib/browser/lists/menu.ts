import './menu.css';
import { say } from '../../protocol/language';
import { onTap } from '../input/gestures';
import { forgetPage } from '../input/places';
import { h, setAttribute, setText } from '../rendering/dom';
import type { Renderer } from '../rendering/widget';
import { openModal } from '../shell/modal';
import { createIcon } from '../widgets/icon';

/** The room that it leaves to the edges of the screen. */
const MARGIN_PX = 8;

/** Puts a menu under its button or, if it does not fit there, over it. */
function placeBeside(popup: HTMLElement, opener: HTMLElement): void {
  const { top, bottom, left, right } = opener.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = popup;
  const within = (start: number, size: number, room: number): string =>
    `${Math.max(MARGIN_PX, Math.min(start, room - size - MARGIN_PX))}px`;
  const fitsBelow = bottom + height + MARGIN_PX <= innerHeight;
  popup.style.top = within(fitsBelow ? bottom : top - height, height, innerHeight);
  popup.style.left = within(left + right > innerWidth ? right - width : left, width, innerWidth);
}

function moveFocus(holder: HTMLElement, event: KeyboardEvent): void {
  const faces = [...holder.querySelectorAll<HTMLElement>(':not([hidden]) > .face:not(:disabled)')];
  const at = faces.findIndex((face) => face === document.activeElement);
  const steps = { ArrowDown: at + 1, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 };
  const to = (steps as Partial<Record<string, number>>)[event.key];
  if (to === undefined) return;
  event.preventDefault();
  faces.at(to % faces.length)?.focus();
}

export const menu: Renderer<'menu'> = (model) => {
  const [icon, dots, text] = [createIcon(model.screen), h('span.dots'), h('span')];
  const opener = h('button.opener', { type: 'button' }, icon.el, dots, text);
  const holder = h('div.entries');
  const popup = h('dialog.popup', {}, holder);
  let takeAway: (() => void) | undefined;

  function close(): void {
    takeAway?.();
    takeAway = undefined;
    setAttribute(opener, 'aria-expanded', 'false');
    removeEventListener('resize', place);
  }
  const place = (): void => placeBeside(popup, opener);

  function open(): void {
    if (takeAway) return;
    opener.focus({ preventScroll: true });
    const first = holder.querySelector<HTMLElement>(':not([hidden]) > .face:not(:disabled)');
    takeAway = openModal(popup, close, first);
    forgetPage();
    const veil = popup.parentElement!;
    veil.onpointerup = ({ target }) => target === veil && close();
    setAttribute(opener, 'aria-expanded', 'true');
    addEventListener('resize', place);
    place();
  }

  setAttribute(opener, 'aria-haspopup', 'dialog');
  close();
  onTap(opener, open);
  popup.onkeydown = (event) => moveFocus(holder, event);
  // Raised by a button, before it acts.
  popup.addEventListener('activate', close);

  return {
    el: h('div', {}, opener),
    holder,
    update() {
      const { node } = model;
      setText(text, node.note);
      icon.show(node.icon);
      dots.hidden = !icon.el.hidden;
      text.hidden = !node.note;
      opener.classList.toggle('face', !!node.note);
      setAttribute(opener, 'aria-label', node.note ? undefined : say('more'));
      setAttribute(popup, 'aria-label', node.note || say('more'));
      if (node.visible === false) close();
    },
    destroy: close,
  };
};
