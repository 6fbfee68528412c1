import { defer, filter, map, type Observable } from 'rxjs';
import type { Rule } from '../rules';

/** A change to a log: take the last `drop` items off, and then add `items`. */
export class Revision<A> {
  constructor(
    readonly drop: number,
    readonly items: readonly A[],
  ) {}
}

/** Turns each emission into a revision, or gives undefined if the emission will not do. */
export type Reviser<A> = (input: unknown) => Revision<A> | undefined;

const isEmpty = (input: unknown): boolean =>
  input instanceof Revision && input.drop === 0 && input.items.length === 0;

/** An element that is built again keeps its lines only if it is bound to the same Observable. */
const made = new WeakMap<Observable<unknown>, Map<string, Observable<unknown>>>();

/**
 * Gives each subscriber a reviser of its own. What that refuses passes through as it is, so that
 * the rule's complaint quotes what the program emitted. Equal keys stand for equal revisers.
 */
export function revisionsOf<A>(
  source: Observable<unknown>,
  key: string,
  createReviser: () => Reviser<A>,
): Observable<unknown> {
  const byKey = made.get(source) ?? new Map<string, Observable<unknown>>();
  const revisions$ =
    byKey.get(key) ??
    defer(() => {
      const revise = createReviser();
      return source.pipe(
        map((input) => revise(input) ?? input),
        filter((each) => !isEmpty(each)),
      );
    });
  made.set(source, byKey.set(key, revisions$));
  return revisions$;
}

/** The rule for a prop that is bound to {@link revisionsOf}. */
export const revisions = (expects: string): Rule => ({
  expects,
  mode: 'list',
  read: (input) => (input instanceof Revision ? input : undefined),
});
