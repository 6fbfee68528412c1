// Finding, reading and replacing a file that people and their editors also touch.
import { type BigIntStats, constants, renameSync, statSync } from 'node:fs';
import { access, mkdir, open, readFile, readlink, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';

/** A file as it was at one moment. */
export interface Snapshot {
  /** `undefined` if there was no file. */
  readonly bytes: Buffer | undefined;
  /** Taken before the bytes, so that a change in between shows later as a change. */
  readonly stats: BigIntStats | undefined;
}

/** The code of a system error, such as `ENOENT`. */
export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
}

/** Follows links to where the file is or will be, and makes its folder. */
export async function locate(path: string): Promise<string> {
  const existing = await realpath(path).catch(unlessMissing);
  if (existing) return existing;
  await mkdir(dirname(path), { recursive: true });
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : locate(resolve(folder, link));
}

/** Gives `undefined` if there is no file. */
export const statsOf = (path: string): Promise<BigIntStats | undefined> =>
  stat(path, { bigint: true }).catch(unlessMissing);

/** Differs whenever the file has been touched. */
export const stampOf = (stats: BigIntStats | undefined): string =>
  stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : 'missing';

/** Reads a file, which need not exist. */
export async function read(path: string): Promise<Snapshot> {
  const stats = await statsOf(path);
  // Reading a pipe would hang, and replacing a device such as /dev/null would do harm.
  if (stats && !stats.isFile()) throw new Error('it is not a regular file');
  return { stats, bytes: await readFile(path).catch(unlessMissing) };
}

async function writeDraft(path: string, text: string, like?: BigIntStats): Promise<void> {
  const file = await open(path, 'wx', like ? 0o600 : 0o666);
  try {
    if (like) {
      // Only root may give a file away, and some file systems know neither owners nor modes.
      await file
        .chown(Number(like.uid), Number(like.gid))
        .catch(() => file.chown(-1, Number(like.gid)))
        .catch(() => undefined);
      await file.chmod(Number(like.mode) & 0o7777).catch(() => undefined);
    }
    await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Replaces a file in one step. Gives false, and leaves it, if it has changed since `before`. */
export async function replace(path: string, text: string, before: Snapshot): Promise<boolean> {
  const draft = join(dirname(path), `.${basename(path)}.draft`);
  // A rename would go through even if the file is read-only.
  await access(path, constants.W_OK).catch(unlessMissing);
  await rm(draft, { force: true });
  try {
    await writeDraft(draft, text, before.stats);
    // Synchronous, so that a busy event loop cannot widen the gap in which an edit would be lost.
    const now = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (stampOf(now) !== stampOf(before.stats)) return false;
    renameSync(draft, path);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
  // Not every system can sync a folder, and it is too late to say that the write failed.
  await syncFolder(dirname(path)).catch(() => undefined);
  return true;
}
