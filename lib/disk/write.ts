// Atomic writes: the text goes to a draft, which is synced to disk and then takes the file's place.
// The libraries for this can neither refuse to overwrite nor check the file just before the rename.
import { randomUUID } from 'node:crypto';
import { type BigIntStats, existsSync, renameSync } from 'node:fs';
import { link, open, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, retryIfBusy } from './errors';

export interface WriteOptions {
  /** The file's permissions, before the umask. */
  readonly mode?: number;
  /** A file whose owner and permissions to copy, in place of `mode`. */
  readonly like?: BigIntStats;
  /**
   * The draft's path, for a file that has only one writer. A draft left by a crash is then removed
   * by the next write. By default, each write has a draft of its own.
   */
  readonly draft?: string;
  /** Writes only if there is no file yet. */
  readonly exclusive?: boolean;
  /** Writes only if this gives true, just before the file is replaced. */
  readonly onlyIf?: () => boolean;
}

const remove = (path: string): Promise<void> => retryIfBusy(() => rm(path, { force: true }));

async function writeDraft(path: string, text: string, options: WriteOptions): Promise<void> {
  const { like, mode = 0o666 } = options;
  const file = await retryIfBusy(() => open(path, 'wx', like ? 0o600 : mode));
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

async function commit(draft: string, path: string, options: WriteOptions): Promise<boolean> {
  const { exclusive, onlyIf } = options;
  if (exclusive) {
    // Only a link refuses to overwrite. Where the file system has none, a check must do.
    const failure = await link(draft, path).catch(codeOf);
    if (failure === undefined || failure === 'EEXIST') return failure === undefined;
  }
  // Synchronous, so that a busy event loop cannot widen the gap between the check and the rename.
  return retryIfBusy(() => {
    if ((exclusive && existsSync(path)) || onlyIf?.() === false) return false;
    renameSync(draft, path);
    return true;
  });
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Writes a whole file or nothing. Gives false if `exclusive` or `onlyIf` stopped the write. */
export async function writeAtomically(
  path: string,
  text: string,
  options: WriteOptions = {},
): Promise<boolean> {
  const draft = options.draft ?? `${path}.${randomUUID()}.tmp`;
  if (options.draft) await remove(draft);
  try {
    await writeDraft(draft, text, options);
    if (!(await commit(draft, path, options))) return false;
  } finally {
    await remove(draft).catch(() => undefined);
  }
  // Not every system can sync a folder, and it is too late to say that the write failed.
  await syncFolder(dirname(path)).catch(() => undefined);
  return true;
}
