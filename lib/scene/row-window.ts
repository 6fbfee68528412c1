// Which rows of a long list one client has: those near its view, and those that it is using.
import type { ClientPacketOf } from '../protocol/client-packets';
import { MAX_WINDOW_ROWS } from '../protocol/limits';
import type { RowPlaces } from '../protocol/nodes/containers';
import type { Run } from '../protocol/server-packets';
import { isInput } from '../protocol/tree';
import { fieldOf } from './forms/field';
import type { Instance } from './instance';
import type { Items } from './items';

/** Enough for a tall screen, until the client has said what it sees. */
const FIRST_ROWS = 40;

/** Whether ending it would lose what the user has entered, or cut short what they have started. */
function isInUse(instance: Instance): boolean {
  const { node, element, children } = instance;
  if (node.kind === 'button' && node.busy) return true;
  if (node.kind === 'form' && node.state && !/^(unchanged|saved)$/.test(node.state)) return true;
  // With no `onChange`, the value may be nowhere but in the row, to be saved by a button there.
  const holdsValue = isInput(node) && !element.props.onChange && !fieldOf(instance);
  return (holdsValue && instance.prop('value')?.isFromUser) || children.some(isInUse);
}

export class RowWindow {
  private start = 0;
  private count = FIRST_ROWS;
  /** The first row in view. */
  private first = 0;
  /** How far the rows in view have moved down the list in all, as rows came and went above them. */
  private shift = 0;

  /** `kept` has the ids of the rows that the client is using. */
  constructor(private kept: ReadonlySet<string>) {}

  /** The client counts places in the list as it last heard of it. */
  ask({ start, count, first, shift, keep }: ClientPacketOf<'Window'>): void {
    const since = this.shift - shift;
    this.first = first === 0 ? 0 : Math.max(0, first + since);
    this.start = first === 0 ? start : start + since;
    this.count = Math.min(count, MAX_WINDOW_ROWS);
    this.kept = new Set(keep.slice(0, MAX_WINDOW_ROWS));
  }

  keeps(row: Instance): boolean {
    return this.kept.has(row.node.id) || isInUse(row);
  }

  /**
   * A copy that stays with its rows when others come or go above them. Rows that only change places
   * do not move it, and at the very top it stays at the top.
   */
  following(before: Items, after: Items): RowWindow {
    const next = Object.assign(new RowWindow(this.kept), this);
    const first = Math.min(this.first, before.keys.length - 1);
    if (first <= 0 || before.keys === after.keys) return next;
    const { gone, come } = after.turnoverSince(before.keys);
    if (gone.length === before.keys.length) return next;
    const stays = !gone.includes(first);
    let place = first - gone.filter((at) => at < first).length;
    for (const at of come) if (at < place || (at === place && stays)) place++;
    next.first += place - first;
    next.start += place - first;
    next.shift += place - first;
    return next;
  }

  /**
   * The places of the rows to make, in order. `kept` names those to have wherever they are.
   * If there is no `room` for all that was asked for, those in view come first.
   */
  places({ keys }: Items, kept: ReadonlySet<string>, room: number): number[] {
    const count = Math.min(this.count, room);
    const wanted =
      count < this.count ? Math.max(this.start, this.first - (count >> 2)) : this.start;
    const start = Math.max(0, Math.min(wanted, keys.length - count));
    const end = Math.min(keys.length, start + count);
    const places: number[] = [];
    const [from, to] = kept.size > 0 ? [0, keys.length] : [start, end];
    for (let at = from; at < to; at++)
      if ((at >= start && at < end) || kept.has(String(keys[at]))) places.push(at);
    return places;
  }

  describe({ keys }: Items, places: readonly number[]): RowPlaces {
    const runs: Run[] = [];
    for (const at of places) {
      const run = runs.at(-1);
      if (run && run[0] + run[1] === at) run[1]++;
      else runs.push([at, 1]);
    }
    return { total: keys.length, shift: this.shift, runs };
  }
}
