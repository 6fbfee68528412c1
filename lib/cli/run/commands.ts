// The commands that users start: each once at a time for all phones, with its output and Stop.
import { setTimeout } from 'node:timers/promises';
import { BehaviorSubject, map, Subject } from 'rxjs';
import { button, type Connection, label, log, type LogProps } from '../..';
import { type Command, toCommand } from '../../data/commands';
import type { Data } from '../../data/faults';
import { Key } from '../../data/keys';
import { toText } from '../../data/references';
import type { Act, Scope } from '../../data/scope';
import { messageOf } from '../../protocol/errors';
import { execute } from './execute';
import { Output } from './output';
import { warn } from './terminal';

const MAX_RUNNING = 32;
const MAX_MEBIBYTES = 256;
/** A command that ends sooner, and prints nothing, needs no dialog. */
const BRIEF_MS = 700;

interface Job {
  readonly title: string;
  readonly output: Key;
  readonly stopper: AbortController;
  /** With what went wrong, if anything did. */
  readonly ended: Promise<string | undefined>;
  /** The connections that have its dialog open. */
  readonly watchers: Set<Connection>;
}

function startJob(title: string, command: Command): Job {
  const key = new Key(new BehaviorSubject<unknown>(undefined));
  const [output, stopper] = [new Output(key), new AbortController()];
  const take = (bytes: Buffer): void => output.write(bytes);
  const ended = execute({
    command,
    signal: stopper.signal,
    maxMebibytes: MAX_MEBIBYTES,
    take,
  }).then((how) => {
    output.flush();
    return how && `It ${how}.`;
  });
  return { title, output: key, stopper, ended, watchers: new Set() };
}

/** Resolves when the user closes the dialog. The command goes on. */
async function watch(job: Job, connection: Connection): Promise<void> {
  if (job.watchers.has(connection)) return;
  const result$ = new BehaviorSubject<{ failure?: string } | undefined>(undefined);
  void job.ended.then((failure) => result$.next({ failure }));
  job.watchers.add(connection);
  await connection
    .dialog({ title: job.title }, () => [
      log({ lines: job.output.line$ as LogProps['lines'], keep: 1000, height: 260 }),
      label({
        note: result$.pipe(map((result) => (result ? (result.failure ?? 'Done.') : 'Running…'))),
        tone: result$.pipe(map((result) => result && (result.failure ? 'danger' : 'success'))),
      }),
      button({
        note: 'Stop',
        expires: false,
        enabled: result$.pipe(map((result) => !result)),
        onClick: () => job.stopper.abort(),
      }),
    ])
    .catch((error) => warn(messageOf(error)));
  job.watchers.delete(connection);
}

const isSlow = ({ ended }: Job): Promise<boolean> =>
  Promise.race([ended.then(() => false), setTimeout(BRIEF_MS, true)]);

const hasPrinted = ({ output }: Job): boolean => output.value$.value !== undefined;

/** Tells a user of a command: in a dialog if it is slow or prints, and else in a toast. */
async function report(job: Job, connection: Connection, isQuiet: boolean): Promise<void> {
  const needsDialog = (await isSlow(job))
    ? !isQuiet
    : hasPrinted(job) && (!isQuiet || (await job.ended));
  if (needsDialog) void watch(job, connection);
  const failure = await job.ended;
  if (job.watchers.has(connection)) return;
  if (failure) connection.toast(`${job.title}: ${failure}`, { tone: 'danger' });
  else if (!isQuiet) connection.toast(`${job.title}: Done.`, { tone: 'success', durationMs: 1500 });
}

export class Commands {
  /** A command has ended. */
  readonly ended$ = new Subject<void>();
  private readonly jobs = new Map<string, Job>();

  /** Resolves with what went wrong, if anything did. */
  async run(element: Data, scope: Scope, act: Act): Promise<string | undefined> {
    const { connection, row } = scope;
    if (!connection) return undefined;
    const name =
      toText(element.note ?? element.submit, scope) ||
      (element.type === 'form' ? 'Save' : 'Command');
    const title = row ? `${name} (${String(row.keys.at(-1))})` : name;
    function refuse(why: string): string {
      if (element.type !== 'form') connection?.toast(`${title}: ${why}`, { tone: 'danger' });
      return why;
    }

    const id = JSON.stringify([element.run, element.env, row?.keys]);
    const running = this.jobs.get(id);
    if (running) {
      // Whoever taps a running command can see it and stop it.
      void isSlow(running).then((isSo) => (isSo ? watch(running, connection) : undefined));
      return refuse('It is still running.');
    }
    if (this.jobs.size >= MAX_RUNNING)
      return refuse(`${MAX_RUNNING} commands are running already.`);
    let job: Job;
    try {
      job = startJob(title, toCommand(element, scope, act));
    } catch (error) {
      return refuse(messageOf(error));
    }
    this.jobs.set(id, job);
    void report(job, connection, element.quiet === true);
    const failure = await job.ended;
    this.jobs.delete(id);
    this.ended$.next();
    return failure;
  }

  /** Ends all that are running. */
  async close(): Promise<void> {
    const jobs = [...this.jobs.values()];
    for (const { stopper } of jobs) stopper.abort();
    await Promise.all(jobs.map(({ ended }) => ended));
  }
}
