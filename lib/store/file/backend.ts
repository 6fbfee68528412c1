import { Subject } from 'rxjs';
import { readText, type Snapshot, statsOf } from '../../disk/read';
import { messageOf, TauError, wrapError } from '../../protocol/errors';
import type { Backend, Decision } from '../backend';
import { sameJson } from '../json';
import { replace, stampOf } from './disk';
import { type Contents, EMPTY, layOut, parse, print } from './format';
import type { Release } from '../../disk/lock';

const PAUSE_MS = 200;
/** Polling sees through editors that replace the file, and works on every file system. */
const POLL_MS = 250;

interface Request {
  readonly key: string;
  /** Gives what to write, and what ends the request once that is on disk. */
  decide(stored: string | undefined): Decision & { confirm: () => void };
  reject(error: unknown): void;
}

/** The back end for the file at the real path `path`, whose lock `release` gives up. */
export async function openFile({
  path,
  name,
  release,
}: {
  path: string;
  name: string;
  release: Release;
}): Promise<Backend> {
  const changed$ = new Subject<void>();
  let waiting: Request[] = [];
  let working: Promise<void> | undefined;
  let contents: Contents = EMPTY;

  async function load(): Promise<Snapshot> {
    try {
      const snapshot = await readText(path);
      const { text } = snapshot;
      // Editors take a file away for a moment as they save it, so a missing file loses nothing.
      const isNew = text?.trim() === '' && contents === EMPTY;
      if (text !== undefined && !isNew) contents = parse(text);
      return snapshot;
    } catch (cause) {
      const message = `Cannot read ${name}: ${messageOf(cause)}. It was left as it is.`;
      throw new TauError('store-unreadable', message, { cause });
    }
  }

  /** Gives the requests that must be served again, because an edit came between. */
  async function serve(requests: readonly Request[]): Promise<Request[]> {
    const snapshot = await load();
    const values = new Map(contents.values);
    const writers = new Map<Request, () => void>();
    for (const request of requests) {
      const stored = values.get(request.key);
      const { write, confirm } = request.decide(stored);
      if (write === undefined || (snapshot.text !== undefined && sameJson(write, stored))) {
        confirm();
      } else {
        values.set(request.key, layOut(write));
        writers.set(request, confirm);
      }
    }
    if (writers.size === 0) return [];
    const next = { top: contents.top, values };
    const isReplaced = await replace(path, print(next), snapshot).catch((error: unknown) => {
      throw wrapError('not-saved', `Cannot write ${name}`, error);
    });
    if (!isReplaced) return [...writers.keys()];
    contents = next;
    writers.forEach((confirm) => confirm());
    return [];
  }

  async function work(): Promise<void> {
    while (waiting.length > 0) {
      const requests = waiting;
      waiting = [];
      try {
        const again = await serve(requests);
        waiting = [...again, ...waiting];
      } catch (error) {
        for (const request of requests) request.reject(error);
      }
    }
    working = undefined;
  }

  let stamp = stampOf((await load()).stats);
  async function poll(): Promise<void> {
    const now = await statsOf(path).then(stampOf, messageOf);
    if (now !== stamp) changed$.next();
    stamp = now;
  }
  const poller = setInterval(() => void poll(), POLL_MS).unref();

  return {
    name,
    changed$,
    pauseMs: PAUSE_MS,
    change: (key, decide) =>
      new Promise((resolve, reject) => {
        waiting.push({
          key,
          reject,
          decide(stored) {
            const decision = decide(stored);
            return { write: decision.write, confirm: () => resolve(decision) };
          },
        });
        working ??= Promise.resolve().then(work);
      }),
    async close() {
      clearInterval(poller);
      await working;
      await release();
    },
  };
}
