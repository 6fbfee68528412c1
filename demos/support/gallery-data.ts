// The gallery's page of things that come and go: a list, a table, a form, a dialog and files.
import { finished } from 'node:stream/promises';
import { Download, ListChecks, Network, Paperclip, Plus, Server, Trash2 } from 'lucide-static';
import { BehaviorSubject, map } from 'rxjs';
import * as tau from '../../lib';

function chores(connection: tau.Connection): tau.Element {
  const names$ = new BehaviorSubject(['Water the beds', 'Feed the cat']);
  const without = (name: string): string[] => names$.value.filter((each) => each !== name);

  async function add(): Promise<void> {
    const name = await connection.dialog<string>({ title: 'New chore' }, (close) =>
      tau.form({
        value: { name: '' },
        submit: 'Add',
        validate: (draft) => ({ name: !draft.name.trim() && 'Enter a name' }),
        onSubmit: (draft) => close(draft.name),
      }),
    );
    if (name) names$.next([...without(name), name]);
  }

  function onMove(name: string, before: string | undefined): void {
    const others = without(name);
    names$.next(others.toSpliced(before ? others.indexOf(before) : others.length, 0, name));
  }

  return tau.card(
    { title: 'List', icon: ListChecks },
    tau.list(
      { id: 'chores', items: names$, onMove, empty: tau.label('Nothing to do') },
      (_, name) =>
        tau.item(
          { note: name },
          tau.checkbox({ note: 'Done' }),
          tau.menu(
            tau.button({ note: 'Remove', icon: Trash2, onClick: () => names$.next(without(name)) }),
          ),
        ),
    ),
    tau.button({ id: 'add', note: 'Add a chore', icon: Plus, onClick: add }),
  );
}

function hosts(): tau.Element {
  const items = [
    { name: 'nas', load: 0.42, days: 112 },
    { name: 'printer', load: 0.91, days: 3 },
    { name: 'router', load: 0.07, days: 48 },
  ];
  const chosen$ = new BehaviorSubject<(typeof items)[number] | undefined>(undefined);
  return tau.card(
    { title: 'Table', icon: Server },
    tau.table({
      id: 'hosts',
      items,
      key: ({ name }) => name,
      columns: [
        { title: 'Host', cell: ({ name }) => name, sort: true },
        { title: 'Load', cell: ({ load }) => load, align: 'end', sort: true },
        { title: 'Days up', cell: ({ days }) => days, align: 'end', sort: true },
      ],
      onSelect: (host) => chosen$.next(host),
    }),
    // An Observable of elements replaces only this part.
    chosen$.pipe(
      map((host) =>
        host
          ? tau.progress({ note: `Load of ${host.name}`, value: host.load })
          : tau.label({ note: 'Tap a host to see its load.', size: 'small' }),
      ),
    ),
  );
}

const broker = (connection: tau.Connection): tau.Element =>
  tau.card(
    { title: 'Form', icon: Network },
    tau.form({
      id: 'broker',
      value: new BehaviorSubject({ host: 'broker.local', port: 1883 }),
      validate: ({ host }) => ({ host: host.includes(' ') && 'A host has no spaces' }),
      onSubmit: ({ host, port }) => connection.toast(`Saved ${host}:${port}`),
    }),
  );

const files = (connection: tau.Connection): tau.Element =>
  tau.card(
    { title: 'Files', icon: Paperclip },
    tau.fileInput({
      id: 'upload',
      note: 'Upload a file',
      onFile: ({ stream }) => finished(stream.resume()),
    }),
    tau.button({
      id: 'download',
      note: 'Download a note',
      icon: Download,
      onClick: () => connection.download('note.txt', 'Hello from the gallery.\n'),
    }),
  );

export const dataPage = (connection: tau.Connection): tau.Element =>
  tau.stack(tau.grid(chores(connection), hosts()), tau.grid(broker(connection), files(connection)));
