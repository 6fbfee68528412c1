import type { Revision, Rule } from '../layout/rules';
import { append, type Tail } from '../protocol/tree';
import { Slot, type SlotOwner } from './slot';

/** The lines of a log. Each emission revises them, and revisions add up until taken. */
export class LogSlot extends Slot {
  private added = 0;
  private dropped = 0;
  private shownLength = 0;

  constructor(
    owner: SlotOwner,
    name: string,
    rule: Rule,
    private readonly log: Tail,
  ) {
    super(owner, name, rule, log.items, true);
  }

  /** What turns the items that were last taken into the present ones. */
  get pending(): Revision {
    const { added, dropped, shownLength } = this;
    const { items, keep } = this.log;
    // An item that came and went may have pushed out an old one, which a revision cannot say.
    return Math.min(keep, shownLength - dropped + added) === items.length
      ? { drop: dropped, items: items.slice(items.length - added) }
      : { drop: shownLength, items: [...items] };
  }

  override take(): boolean {
    const { length } = this.log.items;
    const isNews = this.added > 0 || this.dropped > 0 || this.shownLength !== length;
    [this.added, this.dropped, this.shownLength] = [0, 0, length];
    super.take();
    return isNews;
  }

  protected override store(value: unknown): void {
    if (value === undefined) return;
    const { drop, items } = value as Revision;
    const gone = Math.min(drop, this.log.items.length);
    const neverShown = Math.min(gone, this.added);
    append(this.log, items, gone);
    this.dropped += gone - neverShown;
    this.added = Math.min(this.added - neverShown + items.length, this.log.items.length);
  }
}
