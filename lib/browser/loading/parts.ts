// What few panels use is fetched when it is first needed, and again until it arrives.
import { BehaviorSubject, type Observable } from 'rxjs';
import { say } from '../../protocol/language';
import { linkState$, reportFault } from '../link/state';
import { showToast } from '../shell/notices';

interface State<M> {
  readonly module?: M;
  readonly hasFailed?: boolean;
}

export interface Part<M> {
  /** Holds the module once it is there or, until then, whether it has failed to load. */
  readonly state$: Observable<State<M>> & { readonly value: State<M> };
  /** Never rejects. If the part cannot load, the server is told so for the element with this id. */
  load(id?: string): Promise<M>;
}

const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 5000;
/** An attempt that takes this long gets company: it may be on a connection that has died. */
const STALLED_MS = 10_000;

/** Several parts may be in one file, and its fault is told once for each time that the link is up. */
const told = new Set<string>();
linkState$.subscribe(() => told.clear());

/** Makes a part of `() => import('./file.js')`. */
export function createPart<M>(importIt: () => Promise<M>): Part<M> {
  const state$ = new BehaviorSubject<State<M>>({});
  let loading: Promise<M> | undefined;

  function keepTrying(id: string, resolve: (module: M) => void): void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let failures = 0;

    function tryIn(delayMs: number): void {
      clearTimeout(timer);
      timer = setTimeout(attempt, delayMs);
    }
    function attempt(): void {
      tryIn(STALLED_MS);
      importIt().then(succeed, fail);
    }
    function succeed(module: M): void {
      clearTimeout(timer);
      if (trying.closed) return;
      trying.unsubscribe();
      state$.next({ module });
      resolve(module);
    }
    function fail(error: unknown): void {
      if (trying.closed) return;
      tryIn(Math.min(MAX_RETRY_MS, FIRST_RETRY_MS * 2 ** failures));
      // One failure may be a blip, and while the link is down the page already says so.
      if (++failures !== 2 || linkState$.value !== 'online') return;
      state$.next({ hasFailed: true });
      const message = `A part of the page could not load: ${String(error)}`;
      if (told.has(message)) return;
      told.add(message);
      reportFault(id, message);
      // An element says so in its own box.
      if (!id) showToast({ note: say('pageNotWhole'), tone: 'danger' });
    }
    const trying = linkState$.subscribe((state) => {
      if (timer !== undefined && state !== 'online') return;
      failures = 0;
      attempt();
    });
  }

  return { state$, load: (id = '') => (loading ??= new Promise((done) => keepTrying(id, done))) };
}
