// What a widget throws from its own timers and listeners reaches only the window.
import { filter, map, type Observable, Subject } from 'rxjs';
import { moduleIn } from './styles';

const uncaught$ = new Subject<{ module?: string; error: unknown; isTold?: boolean }>();

const stackOf = (error: unknown): unknown => (error instanceof Error ? error.stack : '');

addEventListener('error', ({ error, filename }) =>
  uncaught$.next({ module: moduleIn(filename) ?? moduleIn(stackOf(error)), error }),
);
addEventListener('unhandledrejection', ({ reason }) =>
  uncaught$.next({ module: moduleIn(stackOf(reason)), error: reason }),
);

/** Nothing tells which widget of a module it was, so only the first to ask hears of each. */
export const uncaughtIn = (module: string): Observable<unknown> =>
  uncaught$.pipe(
    filter((fault) => fault.module === module && !fault.isTold),
    map((fault) => Object.assign(fault, { isTold: true }).error),
  );
