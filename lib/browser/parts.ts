// What few panels use is fetched when it is first needed, and again until it arrives.
import { BehaviorSubject } from 'rxjs';
import type { Session } from '../client/session';

export interface Part<M> {
  /** Holds the module once it is there or, until then, why the last attempt failed. */
  readonly state$: BehaviorSubject<{ module?: M; fault?: string }>;
  /** Never rejects. If the part cannot load, the server is told so for the element with this id. */
  load(id?: string): Promise<M>;
}

const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 5000;
/** An attempt that takes this long gets company: it may be on a connection that has died. */
const STALLED_MS = 10_000;

let session: Session | undefined;
/** What to do for each part that is on its way, when the link is back. */
const onReturn = new Set<() => void>();

/** Lets parts report their faults, and try again as soon as the link is back. */
export function watchLink(link: Session): void {
  session = link;
  link.status$.subscribe(({ state }) => state === 'online' && onReturn.forEach((go) => go()));
}

/** Makes a part of `() => import('./file.js')`. */
export function createPart<M>(importIt: () => Promise<M>): Part<M> {
  const state$: Part<M>['state$'] = new BehaviorSubject({});
  let loading: Promise<M> | undefined;

  function keepTrying(id: string, resolve: (module: M) => void): void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let failures = 0;

    function tryIn(delayMs: number): void {
      clearTimeout(timer);
      timer = setTimeout(attempt, delayMs);
    }
    function startOver(): void {
      failures = 0;
      attempt();
    }
    function attempt(): void {
      tryIn(STALLED_MS);
      importIt().then(succeed, fail);
    }
    function succeed(module: M): void {
      clearTimeout(timer);
      if (onReturn.delete(startOver)) state$.next({ module });
      resolve(module);
    }
    function fail(error: unknown): void {
      if (!onReturn.has(startOver)) return;
      tryIn(Math.min(MAX_RETRY_MS, FIRST_RETRY_MS * 2 ** failures));
      // One failure may be a blip.
      if (++failures !== 2) return;
      const message = `A part of the page could not load: ${String(error)}`;
      session?.send({ type: 'ServerRequestProcessingError', id, message });
      state$.next({ fault: message });
    }
    onReturn.add(startOver);
    attempt();
  }

  return { state$, load: (id = '') => (loading ??= new Promise((done) => keepTrying(id, done))) };
}
