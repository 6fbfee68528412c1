import * as rx from 'rxjs';

/** How long a figure must stay over the limit, or well under it, before that counts. */
const STEADY_MS = 5000;
/** How far under the limit is well under it, as a share of the limit. */
const MARGIN = 0.15;

/**
 * Whether a figure is over its limit. A figure that hovers at the limit does not change the answer,
 * and with no figure the answer is no at once.
 */
export function overLimit(
  figure$: rx.Observable<number | undefined>,
  limit$: rx.Observable<number>,
): rx.Observable<boolean> {
  const after = (isOver: boolean): rx.Observable<boolean> =>
    rx.timer(STEADY_MS).pipe(rx.map(() => isOver));
  const answers = { none: rx.of(false), over: after(true), near: rx.EMPTY, under: after(false) };
  return rx.combineLatest([figure$, limit$]).pipe(
    rx.map(([figure, limit]) => {
      if (figure === undefined) return 'none';
      return figure >= limit ? 'over' : figure < limit * (1 - MARGIN) ? 'under' : 'near';
    }),
    rx.distinctUntilChanged(),
    rx.switchMap((zone) => answers[zone]),
    rx.distinctUntilChanged(),
  );
}
