import { Observable, type Subscriber } from 'rxjs';

function takeOver<T>(this: Observable<T>, subscriber: Subscriber<T>): void {
  (this as Unicast<T>).subscriber = subscriber;
}

/**
 * A Subject for one subscriber: a later one takes the place of an earlier. It joins the parts of a
 * connection, of which a server may hold thousands that are idle.
 */
export class Unicast<T> extends Observable<T> {
  subscriber: Subscriber<T> | undefined;

  constructor() {
    super(takeOver);
  }

  next(value: T): void {
    this.subscriber?.next(value);
  }

  /** Lets go of the subscriber. */
  complete(): void {
    const { subscriber } = this;
    this.subscriber = undefined;
    subscriber?.complete();
  }
}
