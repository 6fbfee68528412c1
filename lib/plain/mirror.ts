import {
  BehaviorSubject,
  ignoreElements,
  type Observable,
  type Observer,
  share,
  type Subscription,
  tap,
} from 'rxjs';
import { isUnchanged, type Snapshot, snapshot } from '../scene/snapshot';

/** A BehaviorSubject whose value is kept elsewhere. It follows that place only while it has subscribers. */
export class Mirror<T> extends BehaviorSubject<T> {
  private readonly following$: Observable<never>;
  /** What all subscribers have been told, or undefined if that is not known. */
  private told: Snapshot;
  private emissions = 0;

  /** `cue$` emits at once, and when the value may have changed. The mirror ends when it ends. */
  constructor(
    private readonly read: () => T,
    private readonly write: (value: T) => void,
    cue$: Observable<unknown>,
  ) {
    super(read());
    this.following$ = cue$.pipe(
      tap(() => this.refresh()),
      tap({ error: (error) => this.error(error), complete: () => this.complete() }),
      ignoreElements(),
      share(),
    );
  }

  override getValue(): T {
    if (this.hasError || this.closed) return super.getValue();
    const value = this.read();
    // The caller may show this value, so the next must be emitted even if it equals the last emitted.
    if (!isUnchanged(this.told, snapshot(value))) this.told = undefined;
    return value;
  }

  override next(value: T): void {
    const { emissions } = this;
    this.told = undefined;
    this.write(value);
    if (this.emissions === emissions) this.refresh();
  }

  override subscribe(...args: unknown[]): Subscription {
    // It starts on the present value, not on the one that the last cue found.
    if (this.observed) this.refresh();
    const following = this.following$.subscribe({ error() {} });
    const subscription = super.subscribe(...(args as [Observer<T>]));
    subscription.add(following);
    return subscription;
  }

  private refresh(): void {
    const value = this.read();
    const seen = snapshot(value);
    if (isUnchanged(this.told, seen)) return;
    this.told = seen;
    this.emissions++;
    super.next(value);
  }
}
