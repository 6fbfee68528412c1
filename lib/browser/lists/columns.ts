// The widths in a table. A browser lays out a real table whole at each change, so where there are
// many rows each is a grid, and a column is as wide as the widest of its cells that has been seen.
import { visibleIn } from './anchor';
import { childrenOf } from '../rendering/children';
import { setVariable } from '../rendering/dom';
import { SCROLLERS } from '../rendering/place';

function widthNeeded(cell: Element): number {
  const content = cell.firstElementChild as HTMLElement | null;
  const { paddingLeft, paddingRight } = getComputedStyle(cell);
  return (content?.offsetWidth ?? 0) + parseFloat(paddingLeft) + parseFloat(paddingRight);
}

/** Keeps the columns wide enough while `body` has the class `many`. Gives the function that stops. */
export function fitColumns(table: HTMLTableElement, body: HTMLElement): () => void {
  const widths: number[] = [];
  /** The columns of buttons, which take no share of the room that is left. */
  const snug = new Set<number>();
  let frame: number | undefined;

  function fit(): void {
    frame = undefined;
    if (!body.matches('.many') || table.offsetWidth === 0) return;
    const before = widths.join();
    const rows = [table.rows[0], ...visibleIn(body).keys()];
    for (const row of rows)
      for (const [at, cell] of row ? childrenOf(row).entries() : []) {
        if (cell.querySelector('.button, .toggle, .checkbox')) snug.add(at);
        // What fits is stretched, so only a cell that is too narrow tells what it needs.
        const need = widthNeeded(cell);
        if (need > cell.offsetWidth + 1 || !widths[at])
          widths[at] = Math.max(widths[at] ?? 0, need + 1);
      }
    if (widths.join() === before) return;
    setVariable(
      table,
      'columns',
      widths.map((width, at) => `minmax(${width}px, ${snug.has(at) ? 0 : width}fr)`).join(' '),
    );
    setVariable(table, 'least', `${widths.reduce((sum, width) => sum + width, 0)}px`);
  }

  const fitSoon = (): void => void (frame ??= requestAnimationFrame(fit));
  const observer = new MutationObserver(fitSoon);
  const resizing = new ResizeObserver(fitSoon);
  observer.observe(table, { childList: true, characterData: true, subtree: true });
  resizing.observe(table);
  body.addEventListener('contentvisibilityautostatechange', fitSoon, true);
  return () => [observer, resizing].forEach((each) => each.disconnect());
}

/**
 * Makes a table that is too wide scroll inside itself, with the same rows in view as before. Any
 * other leaves the scrolling to its page: a header can stick there only if nothing between scrolls.
 */
export function fitScroller(
  scroller: HTMLElement,
  table: HTMLTableElement,
  body: HTMLElement,
): void {
  const isWide = table.offsetWidth > scroller.offsetWidth + 1;
  const outer = scroller.parentElement?.closest(SCROLLERS);
  if (!outer || isWide === scroller.matches('.wide')) return;
  const topOf = (element: Element): number => element.getBoundingClientRect().top;
  const [row] = visibleIn(body, Math.max(topOf(outer), topOf(scroller))).keys();
  const place = row && topOf(row);
  scroller.classList.toggle('wide', isWide);
  if (!row || place === undefined || topOf(scroller) >= innerHeight) return;
  if (isWide) outer.scrollTop += Math.min(0, topOf(scroller) - topOf(outer));
  (isWide ? scroller : outer).scrollTop += topOf(row) - place;
}
