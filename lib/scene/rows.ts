// The rows of a list. Each lives as long as its key is among the items.
import { BehaviorSubject, type Subscription } from 'rxjs';
import { flag, scalar } from '../layout/rules';
import type { ListContent } from '../layout/types';
import { group, toElements } from '../layout/widget';
import { quote, TauError, wrapError } from '../protocol/errors';
import { pastLimit } from '../protocol/limits';
import { isSameList } from '../protocol/values';
import { applyEach } from './content';
import type { Instance } from './instance';
import { notAnElement } from './part';
import { isUnchanged, snapshot } from './snapshot';
import type { Plan, Tree } from './tree';

interface Row {
  readonly item$: BehaviorSubject<unknown>;
  seen: unknown[] | undefined;
  /** A plan, until it is mounted. */
  shown: Instance | Plan;
}

type Keyed = Map<string, { readonly key: unknown; readonly item: unknown }>;

const badItems = (fault: string): TauError => new TauError('bad-value', fault);

class Rows {
  private rows = new Map<string, Row>();
  private empty: Instance | undefined;

  constructor(
    private readonly list: Instance,
    private readonly tree: Tree,
    private readonly content: ListContent,
  ) {}

  get description(): string {
    return this.owner.description;
  }

  /** What the program knows these rows to be in. */
  private get owner(): Instance {
    const { list } = this;
    return (this.content.isParents && list.parent) || list;
  }

  update(items: unknown): void {
    const keyed = this.readKeys(items);
    const before = this.rows;
    const after = new Map<string, Row>();
    for (const [name, { key, item }] of keyed)
      after.set(name, before.get(name) ?? this.makeRow(name, key, item));
    try {
      this.arrange([...after.values()]);
    } catch (error) {
      completeAll(after, before);
      throw error;
    }
    this.rows = after;
    completeAll(before, after);
    this.tree.host.rowEdits.refresh(this.list, () => {
      for (const [name, { item }] of keyed) this.refresh(before.get(name), item);
    });
    if (this.list.isEnded) this.end();
  }

  end(): void {
    completeAll(this.rows);
  }

  private readKeys(items: unknown): Keyed {
    const { limits } = this.tree.host;
    if (!Array.isArray(items)) throw badItems(`Its items must be an array, not ${quote(items)}.`);
    if (items.length > limits.layoutElements) throw pastLimit(limits, 'layoutElements');
    const keyed: Keyed = new Map();
    for (const item of items as unknown[]) {
      const key = this.content.key(item);
      if (scalar.read(key) === undefined) {
        const remedy = 'give it a key, such as (item) => item.id';
        throw badItems(`A key must be a string or a finite number, not ${quote(key)}; ${remedy}.`);
      }
      if (keyed.has(String(key))) throw badItems(`The key ${quote(key)} is repeated.`);
      keyed.set(String(key), { key, item });
    }
    return keyed;
  }

  private makeRow(name: string, key: unknown, item: unknown): Row {
    const { content } = this;
    const item$ = new BehaviorSubject(item);
    const row = { list: this.owner.name, key: name };
    const shown = this.plan(
      `The row ${quote(key)}`,
      () => content.render(item$.asObservable(), key),
      row,
    );
    return { item$, seen: snapshot(item), shown };
  }

  /** What cannot be made costs only its own place. */
  private plan(what: string, make: () => unknown, row?: { list: string; key: string }): Plan {
    const { list, tree } = this;
    try {
      const elements = toElements(make(), notAnElement);
      return { element: group(elements), scope: tree.scopeFor(elements, list.scope, row) };
    } catch (error) {
      list.report(wrapError('handler-failed', `${what} of ${this.description} failed`, error));
      return { element: group([]), scope: tree.scopeFor([], list.scope, row) };
    }
  }

  private arrange(rows: readonly Row[]): void {
    const { list, tree, content } = this;
    const wanted = rows.map(({ shown }) => shown);
    const isEmpty = rows.length === 0;
    if (isEmpty) wanted.push(this.empty ?? this.plan('The empty', () => content.empty));
    if (isSameList(wanted, list.children)) return;
    const mounted = tree.rearrange(list, wanted);
    rows.forEach((row, at) => (row.shown = mounted[at]!));
    if (isEmpty !== (this.empty !== undefined)) list.slot('empty', flag).push(isEmpty);
    this.empty = isEmpty ? mounted[0] : undefined;
  }

  private refresh(row: Row | undefined, item: unknown): void {
    if (!row) return;
    const seen = snapshot(item);
    const isCopy = this.content.emitsCopies && item !== row.item$.value;
    if (isUnchanged(row.seen, seen) && !isCopy) return;
    row.seen = seen;
    row.item$.next(item);
  }
}

function completeAll(rows: Map<string, Row>, except?: Map<string, Row>): void {
  for (const [name, { item$ }] of rows) if (!except?.has(name)) item$.complete();
}

export function followItems(list: Instance, tree: Tree, content: ListContent): Subscription {
  const rows = new Rows(list, tree, content);
  const subscription = applyEach(
    list,
    () => rows.description,
    content.items,
    (items) => rows.update(items),
  );
  subscription.add(() => rows.end());
  return subscription;
}
