// The program behind a panel: one that we start, the one that started us, or none.
import type { Writable } from 'node:stream';
import { lingering, start } from './processes';
import type { Talk } from './talk';
import { warn } from './terminal';

interface End {
  /** What rx-tau exits with. */
  readonly code: number;
  /** What phones are told. */
  readonly note: string;
}

export interface Program {
  /** Where it reads events. */
  readonly events?: Writable;
  /** Gives `talk` all that it prints, and resolves when the panel is to end. */
  follow(talk: Talk | undefined): Promise<End>;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const untilSignal = (): Promise<End> =>
  new Promise((resolve) => {
    for (const signal of SIGNALS)
      process.once(signal, () => resolve({ code: 0, note: 'The panel was stopped.' }));
  });

function parent(): Program {
  const stopped = untilSignal();
  const ended = (): End => ({ code: 0, note: 'The program has ended.' });
  return {
    events: process.stdout,
    follow: (talk) =>
      Promise.race([stopped, talk!.listen(process.stdin, process.stderr).then(ended, ended)]),
  };
}

function child(command: readonly string[]): Program {
  const started = start(command, {});
  const { stdin, stdout, stderr } = started.child;
  let isSignalled = false;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      started.signal(isSignalled ? 'SIGKILL' : signal);
      isSignalled = true;
    });
  }
  async function follow(talk: Talk): Promise<End> {
    const output = Promise.allSettled([
      talk.listen(stdout, process.stdout),
      talk.relay(stderr, process.stderr),
    ]);
    const { code, how } = await started.ended;
    if (isSignalled) await started.stop();
    // While the terminal is slow to read, more of the program's own output may be waiting.
    do if (await lingering(output)) break;
    while (!isSignalled && process.stdout.writableLength + process.stderr.writableLength > 0);
    if (code !== 0 && !isSignalled) warn(`The program ${how}.`);
    return { code, note: `The program ${how}.` };
  }
  return { events: stdin, follow: (talk) => follow(talk!) };
}

export function startProgram(program: readonly string[] | '-' | undefined): Program {
  if (program) return program === '-' ? parent() : child(program);
  const stopped = untilSignal();
  return { follow: () => stopped };
}
