// The program's forms, one on the page with a file input and one in a dialog, and a phone's uploads.
import { PassThrough } from 'node:stream';
import { type BehaviorSubject, map } from 'rxjs';
import * as tau from '../../lib';
import { ticketsOf } from '../../lib/connection/files/tickets';
import type { Program } from './program';

export const SETTINGS = { host: '', secure: false, port: null, files: [], version: 0 };

/** Saving takes a moment, or no time, or fails. */
function finishSaving(serial: number, form: string) {
  if (serial % 3 === 0) return undefined;
  return new Promise((resolve, reject) =>
    setTimeout(
      () => (serial % 4 ? resolve(undefined) : reject(`Disk full for ${form}`)),
      (serial % 5) * 400,
    ),
  );
}

/** The Save that a toast is about. A failure that names none is a file's, and only one form has files. */
export const formThatFailed = (toast: string) => /Disk full for (.*)/.exec(toast)?.[1] ?? 'save';

/** Each Save makes a new version, and a label says which one the inputs have followed. */
export const settingsForm = (value$: BehaviorSubject<typeof SETTINGS>, record, nextSerial) =>
  tau.form(
    {
      value: value$,
      submit: 'save',
      onSubmit(value) {
        const version = nextSerial();
        record('save', 'save', value);
        value$.next({ ...value, version });
        return finishSaving(version, 'save');
      },
    },
    ({ host, secure, port, files, version }) => [
      tau.label(version.pipe(map((n) => `version ${n}`))),
      tau.textInput({ note: 'host', value: host }),
      tau.toggle({ note: 'secure', value: secure }),
      tau.numberInput({ note: 'port', value: port, optional: true }),
      tau.fileInput({
        multiple: true,
        onFile: ({ name, stream }) =>
          void stream
            .on('error', () => {})
            .on('end', () => files.next([...files.value, name]))
            .resume(),
      }),
    ],
  );

/** It closes once it has saved. */
export const aliasForm = (n: number, record, close) =>
  tau.form(
    {
      value: { [`alias ${n}`]: '' },
      submit: `apply ${n}`,
      async onSubmit(value) {
        record(`apply ${n}`, 'save', value);
        await finishSaving(n, `apply ${n}`);
        close();
      },
    },
    (fields) => tau.textInput({ note: `alias ${n}`, value: fields[`alias ${n}`] }),
  );

/** Sends files one by one, as the page does. Their bytes take `ms`, beside the link. */
export class Uploads {
  queue: { id: string; name: string; ms: number; hasTicket?: boolean }[] = [];
  /** Those of which the user was told that they were not sent. */
  readonly failed = new Set<string>();
  hasSent = false;

  constructor(
    private readonly program: Program,
    private readonly time,
    private readonly send,
  ) {}

  choose(id: string, name: string, ms: number): void {
    this.queue.push({ id, name, ms });
    this.ask();
  }

  /** Also for when the link is back. */
  ask(id = this.queue[0]?.id): void {
    const [first] = this.queue;
    if (id) this.send({ type: 'UploadQueue', id, hasFiles: this.queue.length > 0 });
    if (!first || first.hasTicket) return;
    const { name } = first;
    this.send({ type: 'Upload', id: first.id, transfer: name, name, mediaType: '', size: 1 });
  }

  receive({ type, transfer, ticket, failure }): void {
    const [first] = this.queue;
    if (!first || first.name !== transfer) return;
    if (type === 'TransferEnded') {
      if (failure) this.failed.add(transfer);
      this.queue.shift();
      this.ask(first.id);
    } else if (!first.hasTicket) {
      first.hasTicket = this.hasSent = true;
      const { machine, registry } = this.program.server;
      const body = new PassThrough();
      const tickets = ticketsOf(registry.context).uploads;
      this.time.after(0, machine, () => tickets.take(ticket)?.receive(body));
      // One in five is too short.
      this.time.after(first.ms, machine, () => body.end(first.ms % 5 ? 'x' : ''));
    }
  }

  /** The page has gone, or its connection. */
  abandon(): void {
    for (const { name } of this.queue.splice(0)) this.failed.add(name);
  }
}
