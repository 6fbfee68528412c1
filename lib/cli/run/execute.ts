// Runs one command to its end, within its limits.
import type { Command } from '../../data/commands';
import { messageOf } from '../../protocol/errors';
import { lingering, start } from './processes';

interface Execution {
  readonly command: Command;
  /** Ends the command and its children. */
  readonly signal: AbortSignal;
  readonly maxMebibytes: number;
  readonly take: (bytes: Buffer, from: 'stdout' | 'stderr') => void;
}

async function supervise({
  command,
  signal,
  maxMebibytes,
  take,
}: Execution): Promise<string | undefined> {
  const started = start(command.run, command.env, command.folder);
  const { child } = started;
  let cut: { why: string; stopped: Promise<void> } | undefined;
  const end = (why: string): void => void (cut ??= { why, stopped: started.stop() });
  const abort = (): void => end('was stopped');
  const timer = setTimeout(
    end,
    command.timeoutMs,
    `was stopped after ${command.timeoutMs / 1000} s, its time limit`,
  );
  signal.addEventListener('abort', abort);

  let [size, isOver] = [0, false];
  child.stdin?.end();
  for (const from of ['stdout', 'stderr'] as const) {
    child[from]?.on('data', (bytes: Buffer) => {
      // What the command left running is still read, so that it does not block, but has no limit.
      if (isOver) return;
      size += bytes.length;
      if (size <= maxMebibytes * 2 ** 20) return take(bytes, from);
      end(`was stopped, since it printed more than ${maxMebibytes} MiB`);
      child[from].destroy();
    });
  }
  const closed = new Promise((resolve) => child.on('close', resolve));
  const { code, how } = await started.ended;
  clearTimeout(timer);
  await lingering(closed);
  await cut?.stopped;
  isOver = true;
  signal.removeEventListener('abort', abort);
  return cut?.why ?? (code === 0 ? undefined : how);
}

/**
 * Resolves with how it failed, as the end of a sentence, or with undefined. What a command leaves
 * running when it ends by itself, such as an app that it opened, goes on.
 */
export const execute = (execution: Execution): Promise<string | undefined> =>
  supervise(execution).catch((error) => `could not start: ${messageOf(error)}`);
