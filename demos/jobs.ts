// A queue of simulated jobs: a list that changes, a dialog, uploads, and settings that are stored.
import { finished } from 'node:stream/promises';
import * as t from 'io-ts';
import { ListTodo, Pause, Pencil, Plus, Settings2, Trash2 } from 'lucide-static';
import { type BehaviorSubject, combineLatest, map, type Observable } from 'rxjs';
import * as tau from '../lib';
import { fileStore, type Store } from '../lib/store';
import { exitWith, readFlags, run } from './support/command-line';
import { add, edit, type Job, jobs$, remove, work } from './support/queue';

const [options, { file = 'jobs.json' }] = readFlags({
  file: 'the file that holds the settings (default jobs.json)',
});
const Settings = t.type({ workers: t.number, seconds: t.number, asksFirst: t.boolean });
type Settings = t.TypeOf<typeof Settings>;

const settingsForm = (settings$: BehaviorSubject<Settings>, store: Store): tau.Element =>
  tau.form({ value: settings$, onSubmit: () => store.flush() }, (fields) => [
    tau.numberInput({ note: 'Jobs at once', value: fields.workers, integer: true, min: 1, max: 8 }),
    tau.slider({ note: 'Time for a job', value: fields.seconds, min: 1, max: 60, unit: 's' }),
    tau.toggle({ note: 'Ask before removing', value: fields.asksFirst }),
  ]);

const statusOf = ({ done, isPaused, isRunning }: Job): string =>
  done === 1 ? 'Done' : isPaused ? 'Paused' : isRunning ? 'Running' : 'Waiting';

function app(connection: tau.Connection, settings$: BehaviorSubject<Settings>, store: Store): void {
  const rename = (name$: Observable<string>, id: number): Promise<unknown> =>
    connection.dialog({ title: 'Rename' }, (close) =>
      tau.form({
        value: name$.pipe(map((name) => ({ name }))),
        validate: ({ name }) => ({ name: !name.trim() && 'Enter a name' }),
        onSubmit({ name }) {
          if (!jobs$.value.some((job) => job.id === id)) throw new Error('The job was removed.');
          edit(id, { name: name.trim() });
          close();
        },
      }),
    );

  function jobCard(job$: Observable<Job>, id: number): tau.Element {
    const name$ = tau.pick(job$, 'name');
    const question$ = combineLatest([name$, settings$], (name, { asksFirst }) =>
      asksFirst ? `Remove ${name}?` : undefined,
    );
    return tau.card(
      tau.row(
        tau.label(name$),
        // It says which state is wanted, so two phones that pause together do not undo each other.
        tau.toggle({
          note: 'Pause',
          look: 'button',
          icon: Pause,
          value: tau.pick(job$, 'isPaused'),
          enabled: job$.pipe(map(({ done }) => done < 1)),
          onChange: (isPaused) => edit(id, { isPaused }),
        }),
        tau.button({
          note: 'Rename',
          icon: Pencil,
          onClick: () => rename(name$, id),
        }),
        tau.button({ note: 'Remove', icon: Trash2, confirm: question$, onClick: () => remove(id) }),
      ),
      tau.progress({
        note: job$.pipe(map(statusOf)),
        value: tau.pick(job$, 'done'),
        tone: job$.pipe(map(({ done }) => (done === 1 ? 'success' : undefined))),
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
  const settings = tau.stack(tau.card(settingsForm(settings$, store)));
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
    tau.serve(options, (connection) => app(connection, settings$, store)),
    () => (working.unsubscribe(), store.close()),
  );
}

main().catch(exitWith);
