// One emission of a list's items. The phones that show it share its keys, its comparison with the
// last emission and its sorted copies.
import { scalar } from '../layout/rules';
import type { ItemOrder, ListContent } from '../layout/types';
import { quote, TauError } from '../protocol/errors';
import { isSameList } from '../protocol/values';
import { isUnchanged, type Snapshot, snapshot } from './snapshot';

type Keys = readonly unknown[];

/** The places of the keys that have left, in the old list, and of those that have come, in the new. */
export interface Turnover {
  readonly gone: readonly number[];
  readonly come: readonly number[];
}

const badItems = (fault: string): TauError => new TauError('bad-value', fault);

function checkKeys(keys: Keys): void {
  const names = new Set<string>();
  keys.forEach((key, at) => {
    if (scalar.read(key) === undefined) {
      const remedy = 'give it a key, such as (item) => item.id';
      throw badItems(`A key must be a string or a finite number, not ${quote(key)}; ${remedy}.`);
    }
    if (names.add(String(key)).size <= at) throw badItems(`The key ${quote(key)} is repeated.`);
  });
}

function placesOfOthers(keys: Keys, others: Keys): number[] {
  const names = new Set(others.map(String));
  return keys.flatMap((key, at) => (names.has(String(key)) ? [] : at));
}

/** What was worked out for one emission of an array. An array may be changed in place, and emitted again. */
interface Dated<T> {
  readonly value: T;
  readonly emission: number;
}

export class Items {
  private emission = 0;
  private readonly snapshots = new Map<number, Dated<Snapshot>>();
  private readonly orders = new WeakMap<object, Map<string, Dated<Items>>>();
  private readonly turnovers = new WeakMap<Keys, Turnover>();

  /** For as long as the keys stay the same, so does the array of them. */
  constructor(
    readonly all: readonly unknown[],
    readonly keys: Keys,
  ) {}

  /** Whether it has just these. */
  holds(all: readonly unknown[], keys: Keys): boolean {
    return isSameList(this.all, all) && isSameList(this.keys, keys);
  }

  /** Its items may have been changed in place. */
  renew(): this {
    this.emission++;
    return this;
  }

  /** What an item holds. If that is what it held `before`, this gives that very array. */
  snapshotAt(at: number, before?: Snapshot): Snapshot {
    const { emission, snapshots } = this;
    const known = snapshots.get(at);
    if (known?.emission === emission) return known.value;
    const [old, fresh] = [known?.value ?? before, snapshot(this.all[at])];
    const value = isUnchanged(old, fresh) ? old : fresh;
    snapshots.set(at, { value, emission });
    return value;
  }

  sorted({ by, name, sort }: ItemOrder, last: Items | undefined): Items {
    const { emission } = this;
    const byName = this.orders.get(by) ?? new Map<string, Dated<Items>>();
    const known = byName.get(name);
    if (known?.emission === emission) return known.value;
    const places = sort(this.all);
    const [all, keys] = [places.map((at) => this.all[at]), places.map((at) => this.keys[at])];
    const value = known?.value.holds(all, keys)
      ? known.value.renew()
      : new Items(all, last && isSameList(last.keys, keys) ? last.keys : keys);
    this.orders.set(by, byName.set(name, { value, emission }));
    return value;
  }

  turnoverSince(before: Keys): Turnover {
    const turnover = this.turnovers.get(before) ?? {
      gone: placesOfOthers(before, this.keys),
      come: placesOfOthers(this.keys, before),
    };
    this.turnovers.set(before, turnover);
    return turnover;
  }
}

const byArray = new WeakMap<readonly unknown[], Items>();

/** An array that a source is handing to one list after another, and the lists that have had it. */
interface Round extends Pick<ListContent, 'source' | 'key'> {
  readonly items: Items;
  readonly readers: Set<object>;
}

const rounds = new Map<readonly unknown[], Round>();

/** Has a list count as one that has had the array, so that its next reading is a new emission. */
function join(array: readonly unknown[], round: Round, reader: object): Items {
  if (rounds.size === 0) queueMicrotask(() => rounds.clear());
  rounds.set(array, round);
  round.readers.add(reader);
  return round.items;
}

/**
 * Checks what a source has emitted, unless another list has just done so. `last` is the reader's own
 * last result. A reader that is not `inStep` has missed emissions, or has only now subscribed.
 */
export function readItems(
  emitted: unknown,
  { source, key }: ListContent,
  reader: object,
  last: Items | undefined,
  inStep: boolean,
): Items {
  const array = emitted === undefined ? [] : emitted;
  if (!Array.isArray(array)) throw badItems(`Its items must be an array, not ${quote(array)}.`);
  const round = inStep ? rounds.get(array) : undefined;
  const isSameRound = round !== undefined && round.source === source && !round.readers.has(reader);
  if (isSameRound && round.key === key) return join(array, round, reader);
  const keys = Array.from(array, (item) => (key ? key(item) : (item as unknown)));
  if (isSameRound && isSameList(round.items.keys, keys)) return join(array, round, reader);

  const known = byArray.get(array);
  const checked = [last, known].find((each) => each && isSameList(each.keys, keys));
  if (!checked) checkKeys(keys);
  const items = known?.holds(array, keys)
    ? known.renew()
    : new Items(array.slice(), checked?.keys ?? keys);
  byArray.set(array, items);
  if (inStep) return join(array, { source, key, items, readers: new Set() }, reader);
  rounds.delete(array);
  return items;
}
