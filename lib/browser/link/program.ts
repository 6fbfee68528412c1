// Follows the program that answers at the page's address, which may restart or be another one.
import { interval, type Subscription } from 'rxjs';
import { post } from '../../client/dial';
import type { Session } from '../../client/session';
import { reloadedBuild } from './memory';

const LOOK_MS = 2000;

/** The build that the server should have. It is dropped if a cache keeps giving the wrong page. */
export const expected = { build: document.documentElement.dataset.build };

export function followProgram({ status$, connect }: Session, url: string): void {
  /** Behind a load balancer there are several at once, and each is tried only once. */
  const runs = new Set<string | null>([null]);
  let looking: Subscription | undefined;
  let aborter: AbortController | undefined;

  function look(): void {
    aborter?.abort();
    if (document.hidden) return;
    post(url, (aborter = new AbortController()).signal, { 'tau-socket': 'probe' }).then(
      ({ headers }) => {
        const run = headers.get('tau-run');
        if (!runs.has(run) && runs.add(run)) connect();
      },
      () => {},
    );
  }

  status$.subscribe(({ state, run }) => {
    looking?.unsubscribe();
    aborter?.abort();
    if (run && runs.add(run)) looking = interval(LOOK_MS).subscribe(look);
    if (state === 'online' || state === 'pair') reloadedBuild.set(undefined);
    if (state !== 'reload') return;
    if (reloadedBuild.get() === expected.build) {
      expected.build = undefined;
      return connect();
    }
    reloadedBuild.set(expected.build);
    location.reload();
  });
}
