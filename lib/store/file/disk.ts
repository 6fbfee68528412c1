// Finding and replacing a file that people and their editors also touch.
import { type BigIntStats, constants, statSync } from 'node:fs';
import { access, mkdir, readlink, realpath } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { unlessMissing } from '../../disk/errors';
import type { Snapshot } from '../../disk/read';
import { writeAtomically } from '../../disk/write';

/** Follows links to where the file is or will be, and makes its folder. */
export async function locate(path: string): Promise<string> {
  const existing = await realpath(path).catch(unlessMissing);
  if (existing) return existing;
  await mkdir(dirname(path), { recursive: true });
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : locate(resolve(folder, link));
}

/** Differs whenever the file has been touched. */
export const stampOf = (stats: BigIntStats | undefined): string =>
  stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : 'missing';

/** Replaces a file in one step. Gives false, and leaves it, if it has changed since `before`. */
export async function replace(path: string, text: string, before: Snapshot): Promise<boolean> {
  // A rename would go through even if the file is read-only.
  await access(path, constants.W_OK).catch(unlessMissing);
  return writeAtomically(path, text, {
    draft: join(dirname(path), `.${basename(path)}.draft`),
    like: before.stats,
    onlyIf: () =>
      stampOf(statSync(path, { bigint: true, throwIfNoEntry: false })) === stampOf(before.stats),
  });
}
