// A queue of jobs, as a list or, for a baseline, by calling `show` again at each change.
import { createHash } from 'node:crypto';
import { BehaviorSubject, map, type Observable, of } from 'rxjs';
import {
  button,
  type Child,
  column,
  type Element,
  label,
  list,
  progress,
  row,
  serve,
  stack,
} from '../../lib';
import { type Change, type ChangeKind, HOST, type Panel, TOP_ROWS } from './panel';

interface Job {
  readonly id: number;
  readonly name: string;
  readonly done: number;
}

const VERBS = ['Render', 'Upload', 'Encode', 'Back up', 'Index', 'Convert', 'Verify'];
let lastId = 0;

/** Half of a name is random, so that compression has no easier a time than with real names. */
function createJob(): Job {
  const id = ++lastId;
  const hash = createHash('md5').update(String(id)).digest('hex');
  const number = parseInt(hash.slice(-6), 16);
  return {
    id,
    name: `${VERBS[number % VERBS.length]} ${hash.slice(0, 10)}.mp4`,
    done: number % 100,
  };
}

/** Each is near the top, where the user sees it. */
const CHANGES: Record<ChangeKind, (jobs: Job[]) => Job[]> = {
  change: (jobs) => jobs.map((job, at) => (at === 1 ? { ...job, name: createJob().name } : job)),
  insert: (jobs) => jobs.toSpliced(1, 0, createJob()),
  remove: (jobs) => jobs.toSpliced(2, 1),
  move: (jobs) => [...jobs.slice(-1), ...jobs.slice(0, -1)],
};

const jobRow = (job$: Observable<Job>): Child =>
  row(
    column(
      label(job$.pipe(map(({ name }) => name))),
      progress({ value: job$.pipe(map(({ done }) => done)), max: 100 }),
    ),
    ['Pause', 'Edit', 'Stop'].map((note) => button({ note, size: 'small', onClick() {} })),
  );

export async function jobs(how: 'list' | 'show'): Promise<Panel> {
  const jobs$ = new BehaviorSubject<Job[]>([]);
  const content$: Observable<Element> =
    how === 'list'
      ? of(list({ id: 'jobs', items: jobs$, key: ({ id }) => id }, jobRow))
      : jobs$.pipe(map((all) => stack({ id: 'jobs' }, ...all.map((job) => jobRow(of(job))))));
  let connections = 0;
  const server = await serve(
    {
      port: 0,
      tauPort: 0,
      host: HOST,
      pairing: false,
      quiet: true,
      limits: { layoutElements: 25_000 },
    },
    (connection) => {
      connections++;
      const shows = content$.subscribe((content) => connection.show(content));
      return () => (connections--, shows.unsubscribe());
    },
  );
  function emit(next: Job[]): Change {
    const at = Date.now();
    // Fresh copies of all, as from a database.
    jobs$.next(next.map((job) => ({ ...job })));
    const top = next.slice(0, TOP_ROWS).map(({ name }) => name);
    return { at, top: top.join() };
  }
  return {
    port: server.port,
    publish() {},
    connections: () => connections,
    fill: (rows) => emit(Array.from({ length: rows }, createJob)),
    change: (kind) => emit(CHANGES[kind](jobs$.value)),
  };
}
