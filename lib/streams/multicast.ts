import { Observable, type Subscriber } from 'rxjs';

const NOBODY: readonly never[] = [];

function join<T>(this: Observable<T>, subscriber: Subscriber<T>): void {
  (this as Multicast<T>).add(subscriber);
}

/** A Subject that takes 0.5 KiB less with one subscriber, for what each connection or row has. */
export class Multicast<T> extends Observable<T> {
  /** Those that have unsubscribed are dropped when the next one comes. */
  private subscribers: readonly Subscriber<T>[] | undefined = NOBODY;

  constructor() {
    super(join);
  }

  get observed(): boolean {
    return this.subscribers?.some(({ closed }) => !closed) ?? false;
  }

  /** False if the stream has completed. */
  add(subscriber: Subscriber<T>): boolean {
    this.subscribers = this.subscribers?.filter(({ closed }) => !closed).concat(subscriber);
    if (!this.subscribers) subscriber.complete();
    return this.subscribers !== undefined;
  }

  emit(value: T): void {
    for (const subscriber of this.subscribers ?? NOBODY) subscriber.next(value);
  }

  end(): void {
    const { subscribers = NOBODY } = this;
    this.subscribers = undefined;
    for (const subscriber of subscribers) subscriber.complete();
  }
}
