import { BehaviorSubject, first, merge, type Observable, Subject, tap } from 'rxjs';

/** The uploads that are under way in a form, for which its Save waits. */
export class Uploads {
  readonly count$ = new BehaviorSubject(0);
  private readonly failure$ = new Subject<Error>();

  /** Emits once none is under way, or errors when one fails before that. */
  get over$(): Observable<unknown> {
    const failed$ = this.failure$.pipe(
      tap((error) => {
        throw error;
      }),
    );
    return merge(failed$, this.count$).pipe(first((count) => count === 0));
  }

  /** Counts one until `upload$` completes. Its error says, in words for the user, why it failed. */
  add(upload$: Observable<unknown>): void {
    const count = (by: number): void => this.count$.next(this.count$.value + by);
    count(1);
    upload$.subscribe({ error: (error: Error) => this.failure$.next(error) }).add(() => count(-1));
  }
}
