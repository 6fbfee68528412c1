// The alarm's bar lies over the top of the screen, but over no control that stays there. The page gets
// room to scroll out from under it, and is scrolled by as much, so that nothing moves.
import { expectScroll } from '../input/places';
import { setVariable } from '../rendering/dom';

const boxesOf = (parent: Element, selector: string): DOMRect[] =>
  [...parent.querySelectorAll(selector)]
    .map((each) => each.getBoundingClientRect())
    .filter(({ height }) => height > 0);

/** Gives the function to call when the user has sent the bar away, and expects its room to go too. */
export function makeRoomFor(bar: HTMLElement): () => void {
  const main = document.querySelector<HTMLElement>('.shell main')!;
  const shell = main.parentElement!;
  const shownPage = (): HTMLElement | null => main.querySelector('.page:not([hidden])');
  let page = shownPage();
  let room = 0;
  let mayMove = false;

  function fit(): void {
    const start = main.getBoundingClientRect().top;
    const isPlain = boxesOf(shell, '.back, nav, .pinned').every(({ top }) => top > start);
    const top = isPlain ? shell.firstElementChild!.getBoundingClientRect().top : start;
    setVariable(bar, 'top', `${Math.min(top, start)}px`);
    const bottom = bar.hidden ? 0 : Math.min(top, start) + 6 + bar.offsetHeight;
    setVariable(document.body, 'alarm', `${bottom && bottom - 6}px`);
    const height = Math.max(0, Math.ceil(bottom - start));

    const before = page;
    page = shownPage();
    const kept = page === before ? page : null;
    const scrolled = kept?.scrollTop ?? 0;
    // Room that is in view stays until the user goes to another page.
    const next = kept && !mayMove ? Math.max(height, room - scrolled) : height;
    mayMove = false;
    if (next === room) return;
    // A scroll bar that came with the room would move the controls sideways.
    const isShort = !!page && room === 0 && page.scrollHeight <= page.clientHeight;
    if (isShort || next === 0) main.classList.toggle('no-scroll-bar', isShort);
    // A button for an emergency must stay in view, even if the page has to move for that.
    const hidesStop =
      !!kept && boxesOf(kept, '.urgent').some((box) => box.top < bottom && box.bottom > start);
    setVariable(main, 'room', next ? `${next}px` : undefined);
    expectScroll();
    if (kept) kept.scrollTop = scrolled + (hidesStop ? 0 : next - room);
    room = next;
  }

  const resizing = new ResizeObserver(fit);
  [bar, main].forEach((each) => resizing.observe(each));
  const switching = new MutationObserver(() => shownPage() !== page && fit());
  switching.observe(main, { subtree: true, attributeFilter: ['hidden'] });
  return () => void (mayMove = true);
}
