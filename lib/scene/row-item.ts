import { Observable, type Subscriber } from 'rxjs';

const NOBODY: readonly Subscriber<unknown>[] = [];

function subscribe(this: Observable<unknown>, subscriber: Subscriber<unknown>): void {
  (this as RowItem).add(subscriber);
}

/**
 * The stream that a row is given: its item, and then each change. As a BehaviorSubject behind
 * `asObservable`, it would weigh 0.6 KiB more in each row.
 */
export class RowItem extends Observable<unknown> {
  /** Those that have unsubscribed are dropped when the next one comes. */
  private subscribers: readonly Subscriber<unknown>[] | undefined = NOBODY;

  constructor(public item: unknown) {
    super(subscribe);
  }

  add(subscriber: Subscriber<unknown>): void {
    if (!this.subscribers) return subscriber.complete();
    this.subscribers = this.subscribers.filter(({ closed }) => !closed).concat(subscriber);
    subscriber.next(this.item);
  }

  change(item: unknown): void {
    this.item = item;
    for (const subscriber of this.subscribers ?? NOBODY) subscriber.next(item);
  }

  end(): void {
    const { subscribers = NOBODY } = this;
    this.subscribers = undefined;
    for (const subscriber of subscribers) subscriber.complete();
  }
}
