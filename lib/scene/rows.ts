// The rows of a list. Each lives as long as its key is among the items or, in a long list, as long
// as it is in the client's window.
import { Subscription } from 'rxjs';
import { flag, isRecord, rule } from '../layout/rules';
import type { ItemOrder, ListContent } from '../layout/types';
import { group, toElements } from '../layout/widget';
import type { ClientPacketOf } from '../protocol/client-packets';
import { quote, wrapError } from '../protocol/errors';
import { pastLimit } from '../protocol/limits';
import { isSameList } from '../protocol/values';
import { nextTurn } from '../time/turn';
import { Follower } from './content';
import { Instance } from './instance';
import { type Items, readItems } from './items';
import { notAnElement } from './part';
import { RowItem } from './row-item';
import { RowWindow } from './row-window';
import { isUnchanged, type Snapshot } from './snapshot';
import { countOf, type Plan, type Tree } from './tree';

class Row extends RowItem {
  /** A plan, until it is mounted. */
  shown: Instance | Plan;

  constructor(
    item: unknown,
    /** Its place among the items. */
    public at: number,
    public seen: Snapshot,
    plan: (item$: RowItem) => Plan,
  ) {
    super(item);
    this.shown = plan(this);
  }

  /** Its key, as text. */
  get name(): string {
    return this.shown.scope.key ?? '';
  }
}

/** The share of the limit on elements that one window may take. */
const WINDOW_SHARE = 0.75;

const PLACES = rule('the places of rows', isRecord);

/** The rows of a list in a grid are cells, which are not one below the other. */
const isInGrid = ({ parent }: Instance): boolean =>
  parent?.node.kind === 'grid' || (parent?.node.kind === 'group' && isInGrid(parent));

export class Rows extends Follower {
  private rows: readonly Row[] = [];
  private empty: Instance | undefined;
  /** The last items that were sound, in the program's order, and those that the rows show. */
  private given: Items | undefined;
  private items: Items | undefined;
  /** An emission that has not been read, since the phone is away or a change is under way. */
  private unread: { readonly array: unknown; isInStep: boolean } | undefined;
  private order: ItemOrder | undefined;
  private window: RowWindow | undefined;
  private isAsked = false;
  private readonly watching = new Subscription();

  constructor(
    list: Instance,
    private readonly tree: Tree,
    private readonly content: ListContent,
  ) {
    super(list);
    const update = (): void => this.run(() => this.apply());
    this.watching.add(content.order$?.subscribe((order) => ((this.order = order), update())));
    this.watching.add(tree.stage.isPresent$.subscribe(() => this.unread && update()));
    this.follow(content.items);
  }

  protected get description(): string {
    return this.owner.description;
  }

  /** What the program knows these rows to be in. */
  private get owner(): Instance {
    const { instance } = this;
    return (this.content.isParents && instance.parent) || instance;
  }

  /** How many rows like the first fit in a window. */
  private get room(): number {
    const [row] = this.instance.children;
    const elements = this.tree.stage.context.limits.layoutElements * WINDOW_SHARE;
    return Math.max(1, Math.floor(elements / Math.max(1, row ? countOf(row) : 1)));
  }

  /** An emission waits while the phone is away. Without rows to go on with, the first does not. */
  override next(array: unknown): void {
    const unread = (this.unread = { array, isInStep: this.given !== undefined });
    if (this.tree.stage.isPresent$.value || !this.given) super.next(array);
    unread.isInStep = false;
  }

  /** The client sees other rows. However often it says so, they are made once in a turn. */
  ask(request: ClientPacketOf<'Window'>): void {
    this.window?.ask(request);
    if (this.isAsked || !this.window) return;
    this.isAsked = true;
    nextTurn(() => {
      this.isAsked = false;
      this.run(() => this.items && this.arrange(this.items));
    });
  }

  override unsubscribe(): void {
    super.unsubscribe();
    this.watching.unsubscribe();
    for (const row of this.rows) row.end();
  }

  protected apply(): void {
    const { unread, order, instance: list } = this;
    this.unread = undefined;
    const given = unread
      ? readItems(unread.array, this.content, this, this.given, unread.isInStep)
      : this.given;
    if (!given) return;
    const items = order ? given.sorted(order, this.items) : given;
    // Should it be past a limit, sorting the old rows must not count as having shown it.
    this.unread ??= unread;
    const staying = items.keys === this.items?.keys ? this.rows : this.arrange(items);
    if (this.unread === unread) this.unread = undefined;
    [this.given, this.items] = [given, items];
    this.tree.stage.rowEdits.refresh(list, () => {
      for (const row of staying) this.refresh(row, items);
    });
  }

  /** The window that so many items need, if they need one. */
  private windowFor(items: Items): RowWindow | undefined {
    const { window, instance: list, tree } = this;
    const { windows, context } = tree.stage;
    const { length } = items.keys;
    const { windowPast = Infinity } = this.content;
    // Half as many end it, so that a list near the mark does not go back and forth.
    const isLong = length > (window ? windowPast / 2 : windowPast) && !isInGrid(list);
    if (isLong && windows === 'near') {
      if (window && this.items) return window.following(this.items, items);
      // The client has not yet said which of its rows it is using.
      return new RowWindow(new Set(list.children.map(({ node }) => node.id)));
    }
    if (isLong && windows === 'whole') tree.liftLimit();
    else if (length > context.limits.layoutElements)
      throw pastLimit(context.limits, 'layoutElements');
    return undefined;
  }

  /** Makes and ends rows, and gives those that stay. If this throws, nothing has changed. */
  private arrange(items: Items): readonly Row[] {
    const { instance: list } = this;
    const window = this.windowFor(items);
    const kept = this.rows.flatMap(({ shown, name }) =>
      shown instanceof Instance && window?.keeps(shown) ? name : [],
    );
    const places = window?.places(items, new Set(kept), this.room) ?? items.keys.map((_, at) => at);
    const leaving = new Map(this.rows.map((row) => [row.name, row]));
    const [staying, made]: [Row[], Row[]] = [[], []];
    const rows = places.map((at) => {
      const name = String(items.keys[at]);
      const row = leaving.get(name) ?? this.makeRow(name, items, at);
      (leaving.delete(name) ? staying : made).push(row);
      return row;
    });
    try {
      this.mount(rows);
    } catch (error) {
      for (const row of made) row.end();
      throw error;
    }
    rows.forEach((row, index) => (row.at = places[index]!));
    if (window ?? this.window) list.slot('window', PLACES).push(window?.describe(items, places));
    [this.rows, this.window] = [rows, window];
    for (const row of [...leaving.values(), ...(list.isEnded ? made : [])]) row.end();
    return staying;
  }

  private makeRow(name: string, items: Items, at: number): Row {
    const key = items.keys[at];
    return new Row(items.all[at], at, items.snapshotAt(at), (item$) =>
      this.plan(() => this.content.render(item$, key), name, key),
    );
  }

  /** What cannot be made costs only its own place. Without a name, it is what shows for no rows. */
  private plan(make: () => unknown, name?: string, key?: unknown): Plan {
    const { instance: list, tree } = this;
    const row = name === undefined ? undefined : { list: this.owner.name, key: name };
    try {
      const elements = toElements(make(), notAnElement);
      return { element: group(elements), scope: tree.scopeFor(elements, list.scope, row) };
    } catch (error) {
      const what = row ? `The row ${quote(key)}` : 'The empty';
      list.report(wrapError('handler-failed', `${what} of ${this.description} failed`, error));
      return { element: group([]), scope: tree.scopeFor([], list.scope, row) };
    }
  }

  private mount(rows: readonly Row[]): void {
    const { instance: list, tree, content } = this;
    const wanted = rows.map(({ shown }) => shown);
    const isEmpty = rows.length === 0;
    if (isEmpty) wanted.push(this.empty ?? this.plan(() => content.empty));
    if (isSameList(wanted, list.children)) return;
    const mounted = tree.rearrange(list, wanted);
    rows.forEach((row, at) => (row.shown = mounted[at]!));
    if (isEmpty !== (this.empty !== undefined)) list.slot('empty', flag).push(isEmpty);
    this.empty = isEmpty ? mounted[0] : undefined;
  }

  private refresh(row: Row, items: Items): void {
    const [item, before] = [items.all[row.at], row.seen];
    row.seen = items.snapshotAt(row.at, before);
    const isCopy = this.content.emitsCopies && item !== row.item;
    if (isCopy || !isUnchanged(before, row.seen)) row.change(item);
  }
}
