// What the command says to whoever started it.
import { printable } from '../../protocol/errors';

/** Past this, messages are dropped until somebody reads stderr. */
const MAX_UNREAD = 2 ** 20;

/** A message may hold what a user typed, so it must not be able to command the terminal. */
export function warn(message: string): void {
  if (process.stderr.writableLength < MAX_UNREAD)
    process.stderr.write(`rx-tau: ${printable(message)}\n`);
}

/** Resolves when the stream has taken the bytes, or has failed. */
export const echo = (stream: NodeJS.WritableStream, bytes: string | Uint8Array): Promise<void> =>
  new Promise((resolve) => stream.write(bytes, () => resolve()));
