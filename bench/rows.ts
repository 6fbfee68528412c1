// Sees when a change to the queue of jobs has reached the screen.
import { type Change, TOP_ROWS } from './servers/panel';
import type { Tab } from './tab';
import { until, watch } from './visit';

export const A_ROW = '[data-id=jobs] .label';

/** Runs in the page. A row that has left stays for a moment, and does not count. */
const READ_TOP = `() => {
  const names = [];
  const rows = document.createTreeWalker(document.querySelector('[data-id=jobs]'), NodeFilter.SHOW_ELEMENT);
  while (names.length < ${TOP_ROWS} && rows.nextNode())
    if (rows.currentNode.matches('.label:not(.leaving *)')) names.push(rows.currentNode.textContent);
  return names.join();
}`;

/** Gives a function that waits for changes, and says how long each, or a later one, took to show. */
export async function watchRows(tab: Tab): Promise<(changes: Change[]) => Promise<number[]>> {
  const tops = await watch<string>(tab, 'top', READ_TOP);
  return async (changes) => {
    await until(tab, `watched.top.seen.at(-1)?.value === ${JSON.stringify(changes.at(-1)?.top)}`);
    const seen = await tops();
    return changes.map(({ at }, index) => {
      const fresh = new Set(changes.slice(index).map(({ top }) => top));
      return (seen.find((each) => each.at >= at && fresh.has(each.value))?.at ?? NaN) - at;
    });
  };
}
