import { setTimeout as delay } from 'node:timers/promises';

/** What Windows answers while a virus scanner or an indexer has the file open. */
const BUSY_CODES = ['EPERM', 'EACCES', 'EBUSY'];
/** About a second in all. */
const RETRY_DELAYS_MS = [10, 20, 40, 80, 150, 300, 400];

/** The code of a system error, such as `ENOENT`. */
export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** For `catch`: gives `undefined` if the file does not exist, and throws any other error. */
export function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
}

/** Tries again while a file is busy. It does so on every system, since any can mount a Windows disk. */
export async function retryIfBusy<T>(operation: () => T | Promise<T>): Promise<T> {
  for (const ms of RETRY_DELAYS_MS) {
    try {
      return await operation();
    } catch (error) {
      if (!BUSY_CODES.includes(codeOf(error))) throw error;
    }
    await delay(ms);
  }
  return operation();
}
