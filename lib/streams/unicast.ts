import { Observable, type Subscriber } from 'rxjs';

function takeOver<T>(this: Observable<T>, subscriber: Subscriber<T>): void {
  (this as Unicast<T>).listen((value) => subscriber.next(value));
}

/** A stream that joins two parts of a connection. It has one receiver: a later one takes over. */
export class Unicast<T> extends Observable<T> {
  private receiver: ((value: T) => void) | undefined;

  constructor() {
    super(takeOver);
  }

  get isHeard(): boolean {
    return this.receiver !== undefined;
  }

  /** Subscribes for as long as the stream lasts. Without a Subscription, that takes 0.2 KiB less. */
  listen(receiver: (value: T) => void): void {
    this.receiver = receiver;
  }

  next(value: T): void {
    this.receiver?.(value);
  }

  /** Lets go of the receiver. */
  end(): void {
    this.receiver = undefined;
  }
}
