// The alarm's bar lies over the top of the page, below its title. The page gets as much more room to
// scroll, so that what the bar covers can be reached, and is scrolled by as much, so that nothing moves.
import { expectScroll } from '../input/places';
import { setVariable } from '../rendering/dom';

/** Gives the function to call when the user has sent the bar away, and expects its room to go too. */
export function makeRoomFor(bar: HTMLElement): () => void {
  const main = document.querySelector<HTMLElement>('.shell main')!;
  const shownPage = (): HTMLElement | null => main.querySelector('.page:not([hidden])');
  let page = shownPage();
  let room = 0;
  let mayMove = false;

  function fit(): void {
    const { top } = main.getBoundingClientRect();
    setVariable(bar, 'top', `${top}px`);
    const height = bar.hidden ? 0 : bar.offsetHeight + 6;
    setVariable(document.body, 'alarm', `${height && top + height - 6}px`);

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
    setVariable(main, 'room', next ? `${next}px` : undefined);
    expectScroll();
    if (kept) kept.scrollTop = scrolled + next - room;
    room = next;
  }

  const resizing = new ResizeObserver(fit);
  [bar, main].forEach((each) => resizing.observe(each));
  const switching = new MutationObserver(() => shownPage() !== page && fit());
  switching.observe(main, { subtree: true, attributeFilter: ['hidden'] });
  return () => void (mayMove = true);
}
