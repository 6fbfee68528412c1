import type { Subscriber } from 'rxjs';
import { Multicast } from '../streams/multicast';

/** The stream that a row is given: its item, and then each change. */
export class RowItem extends Multicast<unknown> {
  constructor(public item: unknown) {
    super();
  }

  override add(subscriber: Subscriber<unknown>): boolean {
    const isOpen = super.add(subscriber);
    if (isOpen) subscriber.next(this.item);
    return isOpen;
  }

  change(item: unknown): void {
    this.emit((this.item = item));
  }
}
