// A small cover under a pointer whose place takes no press yet. A mouse shows it by its cursor. A tool
// that drives the page, such as Playwright, finds the control covered and tries again.
import { h } from '../rendering/dom';
import { isAimed } from './places';

const CHECK_MS = 50;

export const cover = h('div.cover');
let checking: number | undefined;

export const putAt = (element: HTMLElement, { x, y }: PointerEvent): void => {
  Object.assign(element.style, { left: `${x}px`, top: `${y}px` });
  if (!element.isConnected) document.documentElement.append(element);
};

function check(pointer: PointerEvent): void {
  clearTimeout(checking);
  if (isAimed(pointer)) return cover.remove();
  putAt(cover, pointer);
  checking = setTimeout(check, CHECK_MS, pointer);
}

// A finger comes over a place just before it goes down there.
addEventListener('pointerover', (over) => over.pointerType !== 'mouse' && check(over), true);
addEventListener('pointermove', (move) => move.buttons === 0 && check(move), true);
// It lies outside what scrolls, so a finger could not scroll the page through it.
addEventListener('touchstart', () => (clearTimeout(checking), cover.remove()), {
  capture: true,
  passive: true,
});
