// The widths in a table. A browser lays out a real table whole at each change, so where there are
// many rows each is a grid, and a column is as wide as the widest of its cells that has been seen lately.
import { visibleIn } from './anchor';
import { childrenOf } from '../rendering/children';
import { setVariable } from '../rendering/dom';
import { SCROLLERS } from '../rendering/place';

/** A column gives back room this long after a cell has changed, if it then has this much too much. */
const SETTLE_MS = 2000;
const SLACK_PX = 24;

function widthNeeded(cell: Element): number {
  const content = cell.firstElementChild as HTMLElement | null;
  const { paddingLeft, paddingRight } = getComputedStyle(cell);
  return (content?.offsetWidth ?? 0) + parseFloat(paddingLeft) + parseFloat(paddingRight);
}

/** Keeps the columns wide enough while `body` has many rows. Gives the function that stops. */
export function fitColumns(table: HTMLTableElement, body: HTMLElement): () => void {
  let widths: number[] = [];
  /** The columns of buttons, which take no share of the room that is left. */
  const snug = new Set<number>();
  let frame: number | undefined;
  let settling: ReturnType<typeof setTimeout> | undefined;
  const isShowing = (): boolean => body.matches('.many, .windowed') && table.offsetWidth > 0;

  /** Widens the columns that are too narrow for a row in view. */
  function widen(known: readonly number[]): number[] {
    const needs = [...known];
    for (const row of [table.rows[0], ...visibleIn(body).keys()])
      for (const [at, cell] of row ? childrenOf(row).entries() : []) {
        if (cell.querySelector('.button, .toggle, .checkbox')) snug.add(at);
        // What fits is stretched, so only a cell that is too narrow tells what it needs.
        const need = widthNeeded(cell);
        if (need > cell.offsetWidth + 1 || !known[at])
          needs[at] = Math.max(needs[at] ?? 0, need + 1);
      }
    return needs;
  }

  function show(): void {
    const columns = widths.map((width, at) => `minmax(${width}px, ${snug.has(at) ? 0 : width}fr)`);
    setVariable(table, 'columns', columns.join(' '));
    setVariable(table, 'least', `${widths.reduce((sum, width) => sum + width, 0)}px`);
  }

  function fit(): void {
    frame = undefined;
    const needs = isShowing() ? widen(widths) : widths;
    if (needs.join() === widths.join()) return;
    widths = needs;
    show();
  }

  function settle(): void {
    settling = undefined;
    if (!isShowing()) return;
    setVariable(table, 'columns', undefined);
    const needs = widen([]);
    if (needs.some((need, at) => need < (widths[at] ?? 0) - SLACK_PX)) widths = needs;
    show();
  }

  /** Rows that come as the user scrolls are no reason to move the columns. */
  function changed(records: MutationRecord[]): void {
    fitSoon();
    if (records.some(({ target }) => target !== body)) settling ??= setTimeout(settle, SETTLE_MS);
  }

  const fitSoon = (): void => void (frame ??= requestAnimationFrame(fit));
  const observer = new MutationObserver(changed);
  const resizing = new ResizeObserver(fitSoon);
  observer.observe(table, { childList: true, characterData: true, subtree: true });
  resizing.observe(table);
  body.addEventListener('contentvisibilityautostatechange', fitSoon, true);
  return () => {
    clearTimeout(settling);
    [observer, resizing].forEach((each) => each.disconnect());
  };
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
