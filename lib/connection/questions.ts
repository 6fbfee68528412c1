// Questions that wait for the user's answer.
import {
  defaultIfEmpty,
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  startWith,
  Subject,
  take,
  tap,
} from 'rxjs';
import type { Question } from '../dialect/dialect';

export class Questions {
  private readonly answers = new Subject<{ id: string; yes: boolean }>();
  private readonly resumes = new Subject<void>();
  private serial = 0;

  constructor(private readonly send: (question: Question) => void) {}

  nextId(): string {
    return `#question-${++this.serial}`;
  }

  /** Emits the answer, or false if the connection ends first. */
  ask(question: Question): Observable<boolean> {
    const answer$ = this.answers.pipe(
      filter(({ id }) => id === question.id),
      map(({ yes }) => yes),
    );
    // A question or its answer may be lost with the link. A client shows each id only once.
    const asking$ = this.resumes.pipe(
      startWith(undefined),
      tap(() => this.send(question)),
      ignoreElements(),
    );
    return merge(answer$, asking$).pipe(take(1), defaultIfEmpty(false));
  }

  answer(id: string, yes: boolean): void {
    this.answers.next({ id, yes });
  }

  resume(): void {
    this.resumes.next();
  }

  end(): void {
    this.answers.complete();
    this.resumes.complete();
  }
}
