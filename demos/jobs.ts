// A queue of simulated jobs: a list that changes, a dialog, uploads, and settings that are stored.
import { finished } from 'node:stream/promises';
import * as t from 'io-ts';
import { ListTodo, Pause, Pencil, Play, Plus, Settings2, Trash2 } from 'lucide-static';
import { type BehaviorSubject, map, type Observable } from 'rxjs';
import * as tau from '../lib';
import { fileStore } from '../lib/store';
import { exitWith, readFlags, run } from './support/command-line';
import { add, edit, type Job, jobs$, remove, work } from './support/queue';

const [options, { file = 'jobs.json' }] = readFlags({
  file: 'the file that holds the settings (default jobs.json)',
});
const Settings = t.type({ workers: t.number, seconds: t.number, asksFirst: t.boolean });
type Settings = t.TypeOf<typeof Settings>;

const settingsForm = (settings$: BehaviorSubject<Settings>): tau.Element =>
  tau.form({ value: settings$ }, (fields) => [
    tau.numberInput({ note: 'Jobs at once', value: fields.workers, integer: true, min: 1, max: 8 }),
    tau.slider({ note: 'Time for a job', value: fields.seconds, min: 1, max: 60, unit: 's' }),
    tau.toggle({ note: 'Ask before removing', value: fields.asksFirst }),
  ]);

function app(connection: tau.Connection, settings$: BehaviorSubject<Settings>): void {
  const nameOf = (id: number): string => jobs$.value.find((job) => job.id === id)?.name ?? '';

  async function rename(id: number): Promise<void> {
    const name = await connection.dialog<string>({ title: 'Rename' }, (close) =>
      tau.form({
        value: { name: nameOf(id) },
        validate: (draft) => ({ name: !draft.name.trim() && 'Enter a name' }),
        onSubmit: (draft) => close(draft.name),
      }),
    );
    if (name) edit(id, () => ({ name }));
  }

  async function discard(id: number): Promise<void> {
    const ask = (): Promise<boolean> =>
      connection.confirm(`Remove ${nameOf(id)}?`, { yes: 'Remove', tone: 'danger' });
    if (!settings$.value.asksFirst || (await ask())) remove(id);
  }

  function jobCard(job$: Observable<Job>, id: number): tau.Element {
    const show = <T>(read: (job: Job) => T): Observable<T> => job$.pipe(map(read));
    return tau.card(
      tau.row(
        tau.label({ note: show((job) => job.name), lines: 1 }),
        tau.button({
          note: show((job) => (job.isPaused ? 'Resume' : 'Pause')),
          icon: show((job) => (job.isPaused ? Play : Pause)),
          enabled: show((job) => job.done < 1),
          onClick: () => edit(id, (job) => ({ isPaused: !job.isPaused })),
        }),
        tau.button({ note: 'Rename', icon: Pencil, onClick: () => rename(id) }),
        tau.button({ note: 'Remove', icon: Trash2, onClick: () => discard(id) }),
      ),
      tau.progress({
        note: show((job) =>
          job.done === 1 ? 'Done' : job.isPaused ? 'Paused' : job.done > 0 ? 'Running' : 'Waiting',
        ),
        value: show((job) => job.done),
        tone: show((job) => (job.done === 1 ? 'success' : undefined)),
      }),
    );
  }

  const queue = tau.stack(
    tau.button({ note: 'Add a job', icon: Plus, tone: 'accent', onClick: () => add() }),
    tau.fileInput({
      note: 'Queue files',
      multiple: true,
      // A real program would keep the bytes.
      onFile: ({ name, stream }) => finished(stream.resume()).then(() => add(name)),
    }),
    tau.list(
      { id: 'jobs', items: jobs$, key: (job) => job.id, empty: tau.label('No jobs') },
      jobCard,
    ),
  );
  const settings = tau.stack(tau.card(settingsForm(settings$)));
  connection.show(
    tau.layout(
      { title: 'Jobs', tabs: true },
      tau.page({ id: 'Queue', icon: ListTodo }, queue),
      tau.page({ id: 'Settings', icon: Settings2 }, settings),
    ),
  );
}

async function main(): Promise<void> {
  const store = await fileStore(file);
  const settings$ = await store.state('settings', Settings, {
    workers: 2,
    seconds: 20,
    asksFirst: true,
  });
  ['Render the title sequence', 'Back up the photos', 'Index the archive'].forEach((name) =>
    add(name),
  );
  const working = work(() => settings$.value);
  run(
    tau.serve(options, (connection) => app(connection, settings$)),
    () => (working.unsubscribe(), store.close()),
  );
}

main().catch(exitWith);
