// One log for all the phones that show it, so that its bytes are read once.
import { Observable, of, Subject, type Subscriber, Subscription } from 'rxjs';
import { append, type Tail } from '../../protocol/tree';
import { type Reviser, Revision } from './revision';
import { HEIGHT } from './rows';

/** How far a phone has read. */
interface Mark {
  readonly clears: number;
  readonly end: number;
  /** Its last lines, which a terminal may still write over. */
  readonly tail: readonly string[];
}

/** Emits revisions, and passes on what is no text so that each phone's rule refuses it. */
export class SharedLog extends Observable<unknown> {
  private readonly log: Tail<string> = { items: [], keep: 1 };
  private readonly changes$ = new Subject<unknown>();
  /** The number of lines since the log was last cleared, also those that are no longer kept. */
  private end = 0;
  private clears = 0;
  private readers = 0;
  private reading: Subscription | undefined;

  /**
   * With `hasPast`, the source is read from now on, and a phone starts with the last lines. Without,
   * it is read while a phone shows the log, and each gets the lines from when it came.
   */
  constructor(
    private readonly lines$: Observable<unknown>,
    private readonly createReviser: () => Reviser<string>,
    private readonly hasPast: boolean,
    keep: number,
  ) {
    super((subscriber) => this.whilePresent(of(true)).subscribe(subscriber));
    this.keepAtLeast(keep);
    if (hasPast) this.read();
  }

  get keep(): number {
    return this.log.keep;
  }

  keepAtLeast(keep: number): void {
    this.log.keep = Math.max(this.log.keep, keep);
  }

  /** Emits nothing while a phone is away, and one revision when it is back. */
  whilePresent(isPresent$: Observable<boolean>): Observable<unknown> {
    return new Observable((subscriber) => {
      const first = this.hasPast ? { clears: -1, end: 0, tail: [] } : this.mark();
      let mark: Mark | undefined = first;
      let following = Subscription.EMPTY;
      subscriber.add(this.addReader());
      subscriber.add(() => following.unsubscribe());
      return isPresent$.subscribe((isPresent) => {
        following.unsubscribe();
        if (isPresent) following = this.follow(subscriber, mark, first);
        mark = isPresent ? undefined : (mark ?? this.mark());
      });
    });
  }

  private follow(
    subscriber: Subscriber<unknown>,
    mark: Mark | undefined,
    first: Mark,
  ): Subscription {
    const revision = mark && this.since(mark, first);
    if (revision && revision.drop + revision.items.length > 0) subscriber.next(revision);
    return this.changes$.subscribe({
      next: (change) => subscriber.next(change),
      error: (error: unknown) => subscriber.error(error),
    });
  }

  private addReader(): () => void {
    if (this.readers++ === 0 && !this.hasPast) this.read();
    return () => {
      if (--this.readers > 0 || this.hasPast) return;
      this.reading?.unsubscribe();
      this.revise(new Revision(Infinity, []));
    };
  }

  private read(): void {
    const revise = this.createReviser();
    this.reading = this.lines$.subscribe({
      next: (input) => {
        const revision = revise(input);
        if (revision) this.revise(revision);
        else this.changes$.next(input);
      },
      error: (error: unknown) => {
        // Each phone that shows the log reports it, but there may never be one.
        if (this.readers === 0) process.emitWarning(`The lines of a log failed: ${String(error)}`);
        this.changes$.error(error);
      },
    });
  }

  private revise(revision: Revision<string>): void {
    const { drop, items } = revision;
    if (drop + items.length === 0) return;
    if (drop === Infinity) this.clears++;
    this.end = Math.max(0, this.end - drop) + items.length;
    append(this.log, items, drop);
    this.changes$.next(revision);
  }

  private mark(): Mark {
    return { clears: this.clears, end: this.end, tail: this.log.items.slice(-HEIGHT) };
  }

  private since({ clears, end, tail }: Mark, first: Mark): Revision<string> {
    const { items } = this.log;
    const oldest = this.end - items.length;
    let from = end - tail.length;
    if (clears !== this.clears || from < oldest) {
      const unseen = first.clears === this.clears ? first.end - oldest : 0;
      return new Revision(Infinity, items.slice(Math.max(0, unseen)));
    }
    for (const line of tail) {
      if (items[from - oldest] !== line) break;
      from++;
    }
    return new Revision(end - from, items.slice(from - oldest));
  }
}
