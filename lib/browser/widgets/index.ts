import type { Kind, LayoutNode, NodeOf } from '../../protocol/nodes';
import { type Choice, type Entry, byProps, lazy } from '../loading/lazy';
import { createPart, type Part } from '../loading/parts';
import { box, card, grid, list, split } from './containers';
import { inputs } from './inputs';
import { outputs } from './outputs';
import type * as Items from '../lists/item';
import type * as Tables from '../lists/table';

/** What children that come and go need. Without it they still show. */
export const changes = createPart(() => import('../lists/changes.js'));

const tables = (): Promise<typeof Tables> => import('../lists/table.js');

const items = (): Promise<typeof Items> => import('../lists/item.js');
const [item, tappedItem] = [lazy(items, 'item'), lazy(items, 'tappedItem')];

const entries: { readonly [K in Kind]?: Entry<NodeOf<K>> } = {
  ...inputs,
  ...outputs,
  card,
  column: box,
  custom: lazy(() => import('../custom/custom.js'), 'custom'),
  dialog: lazy(() => import('./dialog.js'), 'dialog'),
  fileInput: lazy(() => import('../files/file-input.js'), 'fileInput'),
  form: lazy(() => import('./form.js'), 'form'),
  frame: card,
  grid,
  item: byProps<NodeOf<'item'>>(({ enabled }) => (enabled === undefined ? item : tappedItem)),
  list,
  menu: lazy(() => import('../lists/menu.js'), 'menu'),
  movable: lazy(() => import('../lists/movable.js'), 'movable'),
  row: box,
  space: box,
  split,
  stack: box,
  state: lazy(() => import('../custom/custom.js'), 'state'),
  table: lazy(tables, 'table'),
  tableCell: lazy(tables, 'tableCell'),
  tableHead: lazy(tables, 'tableHead'),
  tableRow: lazy(tables, 'tableRow'),
};

export function entryOf(node: LayoutNode): Exclude<Entry, Choice<LayoutNode>> | undefined {
  const entry = entries[node.kind] as Entry | undefined;
  return entry && 'choose' in entry ? entry.choose(node) : entry;
}

/** The part that has to be there for a node to show as it should. */
export function partOf(node: LayoutNode): Part<unknown> | undefined {
  const entry = entryOf(node);
  if (entry && 'part' in entry) return entry.part;
  return /^(group|list)$/.test(node.kind) ? changes : undefined;
}
