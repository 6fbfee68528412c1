// An input that is given a field of a form shows what the form finds wrong with that field.
import { combineLatest, isObservable, map, type Observable, of, startWith } from 'rxjs';

const errors = new WeakMap<object, Observable<string | undefined>>();

export const linkError = (field: object, error$: Observable<string | undefined>): void =>
  void errors.set(field, error$);

/** The props of an input, with its form's message in `error` if its value is a field. */
export function withFormError(props: Record<string, unknown>): Record<string, unknown> {
  const { value, error } = props;
  const error$ = isObservable(value) ? errors.get(value) : undefined;
  if (!error$) return props;
  const own$ = isObservable(error) ? error.pipe(startWith(undefined)) : of(error);
  return { ...props, error: combineLatest([error$, own$]).pipe(map(([a, b]) => a ?? b)) };
}
