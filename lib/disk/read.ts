// Reading a file that people and their editors also write.
import type { BigIntStats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { retryIfBusy, unlessMissing } from './errors';

/** A file as it was at one moment. */
export interface Snapshot {
  /** Without a byte-order mark, and with LF for line ends. `undefined` if there was no file. */
  readonly text: string | undefined;
  /** Taken before the text, so that a change in between shows later as a change. */
  readonly stats: BigIntStats | undefined;
}

/** Gives `undefined` if there is no file. */
export const statsOf = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch(unlessMissing);

function decode(bytes: Buffer): string {
  // JSON starts with an ASCII character, so UTF-16 shows by its zero even without a mark.
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const isWide = isBigEndian || bytes[0] === 0xff || bytes[1] === 0;
  try {
    const decoder = new TextDecoder(isWide ? 'utf-16le' : 'utf-8', { fatal: true });
    return decoder.decode(isBigEndian ? bytes.swap16() : bytes).replace(/\r\n?/g, '\n');
  } catch (cause) {
    throw new SyntaxError('its encoding is neither UTF-8 nor UTF-16; save it as UTF-8', { cause });
  }
}

/** Reads a JSON file's text, in UTF-8 or UTF-16. The file need not exist. */
export const readText = (path: string): Promise<Snapshot> =>
  retryIfBusy(async () => {
    const stats = await statsOf(path);
    // Reading a pipe would hang, and replacing a device such as /dev/null would do harm.
    if (stats && !stats.isFile()) throw new Error('it is not a regular file');
    const bytes = await readFile(path).catch(unlessMissing);
    return { stats, text: bytes && decode(bytes) };
  });
