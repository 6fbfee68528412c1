// An input with no note, such as the toggle in a row of a list, is named by the text beside it.
import { setAttribute, uniqueId } from './dom';

/** A table's cell is also named by its column. Call this once the element is in the page. */
export function nameFromRow(el: HTMLElement, hasName: boolean): void {
  const row = hasName ? null : el.closest('.row, .tableRow, .item');
  const cell = row?.matches('tr') ? el.closest('td') : null;
  const names = [
    cell?.closest('table')?.rows[0]?.cells[cell.cellIndex],
    row?.querySelector('.lead .name, .label, .tableCell > div > span'),
  ].flatMap((text) => (text ? (text.id ||= uniqueId()) : []));
  const control = el.querySelector('[aria-labelledby], [aria-label]');
  if (control) setAttribute(control, 'aria-labelledby', names.join(' ') || undefined);
}
