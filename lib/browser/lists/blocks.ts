// A long list keeps its rows in blocks, since the browser visits each child of a list in every frame.
// Among 1,000 rows on a slow CPU, that takes an insertion from 135 ms to 60. A row that stays is
// never put in another block, which would cost it its focus and its finger.
import { childrenOf, setChildren } from '../rendering/children';
import { h } from '../rendering/dom';

const ROWS_IN_A_BLOCK = 12;
/** For a block that has never been in view. */
const GUESSED_ROW_PX = 58;

export const isBlock = (element: Element | null): element is HTMLElement =>
  element?.className === 'block';

const hasRoom = (element: Element | null): element is HTMLElement =>
  isBlock(element) && element.childElementCount < ROWS_IN_A_BLOCK;

/** Its children, with the rows of each block in the block's place. */
export function rowsIn(holder: Element): HTMLElement[] {
  const rows: HTMLElement[] = [];
  for (const child of childrenOf(holder))
    if (isBlock(child)) for (const row of childrenOf(child)) rows.push(row);
    else rows.push(child);
  return rows;
}

/** Like `setChildren`, for a holder that may have blocks. Gives those that it has made. */
export function setRows(holder: HTMLElement, rows: readonly HTMLElement[]): HTMLElement[] {
  const isLong = holder.matches('.list.many:not(.row)');
  const made: HTMLElement[] = [];

  function insert(row: HTMLElement, next: Element | null): unknown {
    const block = next && isBlock(next.parentElement) ? next.parentElement : null;
    if (block && (next !== block.firstChild || hasRoom(block)))
      return block.insertBefore(row, next);
    const edge = block ?? next;
    if (!isLong) return holder.insertBefore(row, edge);
    const last = edge ? edge.previousElementSibling : holder.lastElementChild;
    if (hasRoom(last)) return last.append(row);
    return made.push(holder.insertBefore(h('div.block', {}, row), edge));
  }

  setChildren(holder, rows, rowsIn(holder), insert);
  for (const block of childrenOf(holder).filter(isBlock)) {
    // Only rows that are all put between two others make a block so large.
    const isLarge = block.childElementCount > 3 * ROWS_IN_A_BLOCK;
    block.toggleAttribute('data-large', isLarge);
    if (!block.firstChild) block.remove();
  }
  for (const { style, childElementCount } of made)
    style.containIntrinsicBlockSize = `auto ${childElementCount * GUESSED_ROW_PX}px`;
  return made;
}
