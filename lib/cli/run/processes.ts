// Starts a process in a group of its own, so that a signal reaches its children too.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { messageOf, quote } from '../../protocol/errors';

export interface Ending {
  /** As a shell gives it: 127 for a missing program, and 128 more than the number of a signal. */
  readonly code: number;
  /** Ends a sentence about the process, such as "ended with code 2". */
  readonly how: string;
}

interface Started {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Ending>;
  /** Signals the process and all its children. */
  signal(signal: NodeJS.Signals): void;
  /** Asks all of them to end, and kills those that have not in two seconds. */
  stop(): Promise<void>;
}

const IS_WINDOWS = process.platform === 'win32';
const GRACE_MS = 2000;
const CHECK_MS = 20;

function failedToStart(program: string, error: unknown): Ending {
  const { code } = error as NodeJS.ErrnoException;
  const hint = program.includes(' ') ? ' (each argument is an item of its own)' : '';
  if (code === 'ENOENT')
    return { code: 127, how: `could not start: there is no program ${quote(program)}${hint}` };
  const why = code === 'EACCES' ? `${quote(program)} is not allowed to run` : messageOf(error);
  return { code: 126, how: `could not start: ${why}` };
}

function toEnding(code: number | null, signal: NodeJS.Signals | null): Ending {
  if (signal) return { code: 128 + constants.signals[signal], how: `was ended by ${signal}` };
  return code ? { code, how: `ended with code ${code}` } : { code: 0, how: 'has finished' };
}

/** Gives whether any process of the group was there. Signal 0 only asks. */
function signalGroup(pid: number | undefined, signal: NodeJS.Signals | 0): boolean {
  if (pid === undefined) return false;
  try {
    if (!IS_WINDOWS) return process.kill(-pid, signal);
    process.kill(pid, 0);
    if (signal) spawn('taskkill', ['/pid', String(pid), '/t', '/f']).on('error', () => {});
    return true;
  } catch {
    return false;
  }
}

/** A string is given to the shell. */
export function start(
  run: string | readonly string[],
  env: Readonly<Record<string, string>>,
  cwd?: string,
): Started {
  const [program = '', ...args] = typeof run === 'string' ? [run] : run;
  const child = spawn(program, args, {
    cwd,
    shell: typeof run === 'string',
    detached: !IS_WINDOWS,
    windowsHide: true,
    env: { PYTHONUNBUFFERED: '1', PYTHONIOENCODING: 'utf-8', ...process.env, ...env },
  });
  // A process need not read what it is sent.
  child.stdin?.on('error', () => {});
  const ended = new Promise<Ending>((resolve) => {
    child.on('error', (error) => resolve(failedToStart(program, error)));
    child.on('exit', (code, signal) => resolve(toEnding(code, signal)));
  });
  async function stop(): Promise<void> {
    signalGroup(child.pid, 'SIGTERM');
    for (let waited = 0; signalGroup(child.pid, 0); waited += CHECK_MS) {
      if (waited >= GRACE_MS) return void signalGroup(child.pid, 'SIGKILL');
      await setTimeout(CHECK_MS);
    }
  }
  return { child, ended, stop, signal: (signal) => void signalGroup(child.pid, signal) };
}

/** How long the output may stay open after its process has ended, held by a child that lives on. */
const LINGER_MS = 250;

export const lingering = (output: Promise<unknown>): Promise<unknown> =>
  Promise.race([output, setTimeout(LINGER_MS)]);
