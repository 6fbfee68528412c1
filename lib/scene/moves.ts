// What it means to move a row among those of its list.
import type { Instance } from './instance';

/** The movable rows of the list that one is in. Each is the only child of its row's group. */
const siblingsOf = (row: Instance): Instance[] =>
  (row.parent?.parent?.children ?? []).flatMap(({ children }) =>
    children.filter(({ node }) => node.kind === 'movable'),
  );

const keyOf = (row: Instance | undefined): unknown =>
  (row?.element.props.getKey as (() => unknown) | undefined)?.();

/** A row, and the one before which it is to go. Without that, it goes to the end. */
export interface Move {
  readonly row: Instance | undefined;
  readonly beforeId: string | undefined;
}

/** The move that takes a row one place up or down. At an end of the list, it stays where it is. */
export function stepOf(row: Instance, by: -1 | 1): Move {
  const rows = siblingsOf(row);
  const at = rows.indexOf(row);
  return { row, beforeId: rows[by < 0 ? Math.max(0, at - 1) : at + 2]?.node.id };
}

/** Gives the arguments of `onMove`, the reason that the move is refused, or nothing if it changes nothing. */
export function readMove({ row, beforeId }: Move): [unknown, unknown] | string | undefined {
  if (row?.node.kind !== 'movable') return 'the layout has no such row';
  if (!row.isVisible) return 'it is hidden';
  const rows = siblingsOf(row);
  const before = rows.find(({ node }) => node.id === beforeId);
  if (beforeId !== undefined && !before) return 'its list has no such row to put it before';
  const staysPut = before === row || before === rows[rows.indexOf(row) + 1];
  return staysPut ? undefined : [keyOf(row), keyOf(before)];
}
