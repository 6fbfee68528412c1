import {
  defaultIfEmpty,
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  startWith,
  take,
  tap,
} from 'rxjs';
import type { Answer, Question } from '../dialect/dialect';

/** Sends a question and emits its answer, or false if the connection's streams end first. */
export function ask(
  question: Question,
  send: (question: Question) => void,
  answer$: Observable<Answer>,
  again$: Observable<unknown>,
): Observable<boolean> {
  const yes$ = answer$.pipe(
    filter(({ id }) => id === question.id),
    map(({ yes }) => yes),
  );
  // A question or its answer may be lost with the link, or be late. A client shows each id only once.
  const asking$ = again$.pipe(
    startWith(undefined),
    tap(() => send(question)),
    ignoreElements(),
  );
  return merge(yes$, asking$).pipe(take(1), defaultIfEmpty(false));
}
