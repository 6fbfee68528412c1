import { BehaviorSubject, map, type Observable } from 'rxjs';
import { localNumber, type Speech } from '../../protocol/language';
import { type TauError, wrapError } from '../../protocol/errors';
import type { LayoutNode } from '../../protocol/nodes';
import { ALIGNS } from '../../protocol/values';
import { captioned, divide, pile } from '../parts';
import * as is from '../rules';
import { type Sortable, sortBy } from '../sorting';
import type { Bindable, Child, Element, ItemOrder, Leaf, Note } from '../types';
import { badLayout, describe, element, extend, readProps, toElements, widget } from '../widget';
import { type ItemsProps, type Key, listOf, readItems } from './list';
import * as shown from './output-rules';

/** One column of a {@link table}. */
export interface Column<T> {
  /** Its heading. */
  readonly title: string;
  /**
   * Gives the text or element for an item, and again whenever the item changes. An element that is
   * like the last one is updated in place, but a control with another note or picture is a new one.
   */
  readonly cell: (item: T) => Note | Child;
  /** Where its text sits. */
  readonly align?: 'start' | 'center' | 'end';
  /** Lets a user sort by it: by the cell's own text or number, or by what this function gives. */
  readonly sort?: boolean | ((item: T) => Sortable);
}

/** The props of {@link table}. */
export interface TableProps<
  Id extends string = string,
  T = unknown,
  K extends Key = Key,
> extends ItemsProps<Id, T, K> {
  /** The caption, which is also the table's name for screen readers. */
  readonly note?: Bindable<Note>;
  /** From left to right. */
  readonly columns: readonly Column<NoInfer<T>>[];
  /** Makes the rows tappable, and is called with the item of the one that is tapped. */
  readonly onSelect?: (item: NoInfer<T>, key: NoInfer<K>) => unknown;
}

interface Order {
  readonly column: Column<unknown>;
  readonly way: 'ascending' | 'descending';
}

/** With more rows or cells than these, only the rows near the view are made. */
const [MAX_ROWS, MAX_CELLS] = [300, 2000];

const clickable = { enabled: is.flag, onClick: is.handler };
const ARROWS = { ascending: ' ↑', descending: ' ↓' };

const whole = widget('table', {
  rules: { note: is.text },
  standIn: ({ id, note }, parts, children) => ({ ...captioned(parts, note, pile(children)), id }),
});

const tableRow = widget('tableRow', {
  rules: clickable,
  standIn({ enabled }, parts, cells) {
    if (enabled === undefined) return divide('row', cells);
    // The row of headings is disabled, and leaves the same room at its end.
    const end: LayoutNode = enabled ? parts.click('select', '›') : { kind: 'space', id: '' };
    return divide('row', [divide('row', cells), end], [6, 1]);
  },
});

const tableHead = widget('tableHead', {
  rules: { ...clickable, note: is.orElse(is.text, ''), sorted: is.string },
  standIn: ({ id, note, enabled, sorted }) =>
    enabled
      ? { kind: 'button', id, note: note + (sorted ? ARROWS[sorted] : ''), enabled }
      : { kind: 'label', id, note },
});

const tableCell = widget('tableCell', {
  rules: { note: shown.note },
  standIn: ({ id, note = '' }, _, children) =>
    children.length > 0 ? pile(children) : { kind: 'label', id, note },
});

const columnRules: is.Rules = {
  title: is.fixed(is.string),
  cell: is.handler,
  align: is.fixed(is.word(ALIGNS)),
  sort: is.fixed(
    is.rule(
      'true, or a function of one item that gives the value to sort by',
      (input) => typeof input === 'boolean' || (typeof input === 'function' && input.length < 2),
    ),
  ),
};

function checkColumns(subject: string, columns: unknown): void {
  if (!Array.isArray(columns) || columns.length === 0)
    throw badLayout(subject, 'its columns must be a list of one or more { title, cell }');
  columns.forEach((column: unknown, at) => {
    const name = `column ${at + 1} of ${subject}`;
    if (!is.isRecord(column) || !readProps(columnRules, column, () => name).cell)
      throw badLayout(name, 'there must be a cell: a function that gives its text or element');
  });
}

const isText = (content: unknown): boolean =>
  typeof content === 'string' || typeof content === 'number';

/** A sum such as 0.1 + 0.2 would be 19 characters wide, so a fraction keeps only 12 digits. */
function checkCell(content: unknown, speech: Speech): unknown {
  if (typeof content === 'number' && Number.isFinite(content))
    return localNumber(
      Number.isInteger(content) ? content : Number(content.toPrecision(12)),
      speech,
    );
  if (!isText(content))
    toElements(
      content,
      (found) => new TypeError(`a cell must be text, a number or an element, not ${found}`),
    );
  return content;
}

/** Makes the table for one client, which sorts it as it likes. */
function setUp(props: TableProps, report: (error: TauError) => void, speech: Speech): Element {
  const { items, key, empty, columns, onSelect, ...own } = props;
  const order$ = new BehaviorSubject<Order | undefined>(undefined);

  /** A function that throws costs its own cell. */
  function call(
    { title }: Column<unknown>,
    give: (item: unknown) => unknown,
    item: unknown,
  ): unknown {
    try {
      return give(item);
    } catch (error) {
      const context = `The column ${JSON.stringify(title)} of ${describe('table', props.id)} failed`;
      return void report(wrapError('handler-failed', context, error));
    }
  }

  const orderOf = ({ column, way }: Order): ItemOrder => ({
    by: column,
    name: `${way} ${speech.language} ${speech.numerals.join()}`,
    sort(all) {
      const give = typeof column.sort === 'function' ? column.sort : column.cell;
      return sortBy([...all.keys()], (at) => call(column, give, all[at]), way, speech);
    },
  });

  /** Each tap goes on to the next: ascending, descending, and as the program gave them. */
  function headOf(column: Column<unknown>): Element {
    const { title: note, align } = column;
    const wayIn = (order?: Order): Order['way'] | undefined =>
      order?.column === column ? order.way : undefined;
    function onClick(): void {
      const way = wayIn(order$.value);
      order$.next(
        way === 'descending' ? undefined : { column, way: way ? 'descending' : 'ascending' },
      );
    }
    const sorting = column.sort && { enabled: true, onClick, sorted: order$.pipe(map(wayIn)) };
    const all = { note, align, ...sorting };
    return element(tableHead, all);
  }

  const cells = columns.map((column) => {
    const give = (item: unknown): unknown => checkCell(column.cell(item), speech);
    const cellOf = (item: unknown): unknown => call(column, give, item);
    const all: object = { align: column.align };
    const blank = element(tableCell, all);
    return (source: Observable<unknown>) => extend(blank, { content: { source, cellOf } });
  });

  function render(item$: Observable<unknown>, key: unknown): Element {
    let current: unknown;
    if (onSelect) item$.subscribe((item) => (current = item));
    const selecting: object = onSelect
      ? { enabled: true, onClick: () => onSelect(current, key as Key) }
      : {};
    return element(tableRow, selecting, [cells.map((cell) => cell(item$))]);
  }

  const heads: object = onSelect ? { enabled: false } : {};
  return element(whole, own, [
    element(tableRow, heads, columns.map(headOf)),
    listOf(
      {},
      {
        ...readItems('table', props),
        render,
        order$: order$.pipe(map((order) => order && orderOf(order))),
        windowPast: Math.min(MAX_ROWS, MAX_CELLS / columns.length),
        isParents: true,
        emitsCopies: true,
      },
    ),
  ]);
}

/**
 * Items in rows and columns. The headings stay in view, and each client sorts for itself. Of a long
 * table, a browser is sent only the rows near its view.
 *
 * @example
 * ```ts
 * table({
 *   items: hosts$,
 *   key: (host) => host.name,
 *   columns: [
 *     { title: 'Host', cell: (host) => host.name, sort: true },
 *     { title: 'Load', cell: (host) => host.load, align: 'end', sort: true },
 *   ],
 * });
 * ```
 */
export function table<T, K extends Key = T & Key, const Id extends string = never>(
  props: TableProps<Id, T, K> & ([T] extends [Key] ? unknown : { readonly key: unknown }),
): Leaf<Id, 'note'> {
  const { items, key, empty, columns, onSelect, ...own } = props;
  const subject = describe('table', props.id);
  readItems('table', props);
  checkColumns(subject, columns);
  readProps({ onSelect: is.handler }, { onSelect }, () => subject);
  const kept = { ...props, columns: [...columns] } as TableProps;
  return extend(element(whole, own), { setUp: (report, speech) => setUp(kept, report, speech) });
}
