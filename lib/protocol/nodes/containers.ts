// The nodes that hold others.
import * as t from 'io-ts';
import { Count, Int32, Finite, oneOf, Ratio } from '../codecs';
import { FORM_STATES } from '../form-state';
import { captioned, GoTo, node } from './node';

const Direction = oneOf(['column', 'row']);

export const pageProps = { title: t.string, height: Finite, icon: t.string, tab: t.boolean };

/** Which of a long list's `total` rows are its children: `runs` has the first place and the count of each run. */
export const RowPlaces = t.type({
  total: Count,
  shift: Int32,
  runs: t.array(t.tuple([Count, Count])),
});
export type RowPlaces = t.TypeOf<typeof RowPlaces>;

export const containerNodes = [
  node('space', {}, {}),
  node('frame', {}, {}),
  node('column', {}, {}),
  node('row', {}, {}),
  node('split', { direction: Direction, ratio: Ratio }, {}),
  node('stack', {}, {}),
  node('grid', {}, { columns: Count }),
  node('card', {}, { title: t.string, icon: t.string }),
  // With `enabled`, it is clicked as a button is. Its children are its controls.
  node('item', captioned, { detail: t.string, icon: t.string, enabled: t.boolean, goTo: GoTo }),
  node('menu', {}, { ...captioned, icon: t.string }),

  // Has no box: its children count as its parent's.
  node('group', {}, {}),
  // Its children are its rows or, while `empty`, what shows in their place.
  node('list', { direction: Direction }, { empty: t.boolean, window: RowPlaces }),
  // Holds one row of a list, which the user may move among the others.
  node('movable', {}, {}),
  // Its children are a tableRow of tableHeads, and a list of tableRows of tableCells.
  node('table', {}, captioned),
  // With `enabled`, a tableRow or tableHead is clicked as a button is.
  node('tableRow', {}, { enabled: t.boolean }),
  node(
    'tableHead',
    { note: t.string },
    { enabled: t.boolean, sorted: oneOf(['ascending', 'descending']) },
  ),
  node('tableCell', {}, captioned),
  node('form', {}, { error: t.string, state: oneOf(FORM_STATES) }),
  // The root of a page whose props can change. It has no box. If `keyed`, its children are for `key`.
  node(
    'page',
    {},
    { ...pageProps, keyed: t.boolean, key: t.string, missing: oneOf(['gone', 'failed']) },
  ),
  node('dialog', {}, { title: t.string }),
] as const;
