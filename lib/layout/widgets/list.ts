import { isObservable, type Observable } from 'rxjs';
import { isSameList } from '../../protocol/values';
import { WORDS } from '../../protocol/words';
import { divide, isShown, pile, table } from '../parts';
import * as is from '../rules';
import { follow } from '../subjects';
import type { Bindable, Child, CommonProps, Element, Leaf, ListContent } from '../types';
import {
  badLayout,
  describe,
  element,
  extend,
  mention,
  readProps,
  toElements,
  widget,
} from '../widget';
import { movable } from './movable';

/** What tells one item from the others, for as long as it is in a list. */
export type Key = string | number;

/** The props that {@link list} and {@link table} share. */
export interface ItemsProps<Id extends string, T, K extends Key> extends CommonProps<Id> {
  /** The items, in order. A slow client skips to the newest array. Undefined counts as none. */
  readonly items: Bindable<readonly T[]> | Observable<readonly T[] | undefined>;
  /** Gives an item's key. Without it, each item must be a string or number, and is its own. */
  readonly key?: (item: T) => K;
  /** Shows while there is no item. */
  readonly empty?: Child;
}

/** The props of {@link list}. */
export interface ListProps<
  Id extends string = string,
  T = unknown,
  K extends Key = Key,
> extends ItemsProps<Id, T, K> {
  /** `row` puts the rows side by side, and wraps them. Default `column`. */
  readonly direction?: 'column' | 'row';
  /**
   * Gives each row a handle, and is called when a user has moved one. `beforeKey` is that of the row
   * that is to follow it, or undefined at the end. The next emission of `items` decides the order.
   */
  readonly onMove?: (key: NoInfer<K>, beforeKey: NoInfer<K> | undefined) => unknown;
  /**
   * Makes only the rows near the view once there are more than 150, for a client that can. `render`
   * then runs again for a key whose row comes back into view.
   */
  readonly windowed?: boolean;
}

const ACROSS_ON_TAU = 3;
const WINDOW_PAST = 150;

const definition = widget('list', {
  hasPlaces: true,
  rules: {
    onMove: is.handler,
    direction: is.fixed(is.orElse(is.word(['column', 'row']), 'column')),
  },
  standIn({ id, direction, leftOut }, parts, children) {
    const rows = children.filter(isShown);
    if (leftOut && rows.length === 0) rows.push(parts.label('leftOut', WORDS.leftOut));
    if (direction === 'column') return { ...pile(rows), id };
    return {
      ...(rows.length > ACROSS_ON_TAU ? table(rows, ACROSS_ON_TAU) : divide('row', rows)),
      id,
    };
  },
});

const copies = new WeakMap<readonly unknown[], readonly unknown[]>();

/** An element does not change with the array that it was given. Those built for each phone share a copy. */
function copyOf(items: readonly unknown[]): readonly unknown[] {
  const known = copies.get(items);
  const copy = known && isSameList(known, items) ? known : [...items];
  copies.set(items, copy);
  return copy;
}

/** @internal Checks the props that lists and tables share. */
export function readItems<T>(
  kind: string,
  { id, items, key, empty }: ItemsProps<string, T, Key>,
): Omit<ListContent, 'render'> {
  const refuse = (fault: string): Error => badLayout(describe(kind, id), fault);
  if (!Array.isArray(items) && !isObservable(items))
    throw refuse(`its items must be an array or an Observable of arrays, not ${mention(items)}`);
  if (key !== undefined && typeof key !== 'function')
    throw refuse(`its key must be a function such as (item) => item.id, not ${mention(key)}`);
  return {
    items: follow<unknown>(isObservable(items) ? items : copyOf(items as T[])),
    source: items,
    key: key as ListContent['key'],
    empty: toElements(empty, (found) => refuse(`its empty must be an element, not ${found}`)),
  };
}

/** @internal */
export const listOf = (props: object, content: ListContent): Element<never> =>
  extend(element(definition, props), { content });

/**
 * A row for each item. Only what changes is sent, and a row keeps its state while its key stays.
 *
 * @param render Runs once for each key. `item$` starts on the item, emits when the item changes,
 * and completes when its row leaves.
 *
 * @example
 * ```ts
 * list({ items: jobs$, key: (job) => job.id }, (job$, id) =>
 *   row(label(job$.pipe(map((job) => job.name))), button({ note: 'Stop', onClick: () => stop(id) })),
 * );
 * ```
 */
export function list<T, K extends Key = T & Key, const Id extends string = never>(
  props: ListProps<Id, T, K> & ([T] extends [Key] ? unknown : { readonly key: unknown }),
  render: (item$: Observable<T>, key: K) => Child,
): Leaf<Id, never> {
  const { items, key, empty, windowed, ...rest } = props;
  if (typeof render !== 'function')
    throw badLayout(
      describe('list', props.id),
      'a function that makes a row must follow the props',
    );
  const { onMove } = props;
  const rowOf: typeof render = onMove
    ? (item$, key) => movable(key, onMove, render(item$, key))
    : render;
  readProps({ windowed: is.fixed(is.flag) }, { windowed }, () => describe('list', props.id));
  if (windowed && props.direction === 'row')
    throw badLayout(
      describe('list', props.id),
      'it cannot be windowed, since its direction is "row"',
    );
  if (windowed && onMove)
    throw badLayout(describe('list', props.id), 'it cannot be windowed, since it has onMove');
  return listOf(rest, {
    ...readItems('list', props),
    render: rowOf as ListContent['render'],
    windowPast: windowed ? WINDOW_PAST : undefined,
  });
}
