import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printable, quote, TauError, wrapError } from '../../protocol/errors';
import { openStore, type Store } from '../store';
import { openFile } from './backend';
import { locate } from './disk';
import { lock } from './lock';

function toPath(given: string | URL): string {
  if (given instanceof URL && given.protocol === 'file:') return fileURLToPath(given);
  if (typeof given === 'string' && given.startsWith('file://')) return fileURLToPath(given);
  // Only the scheme of another URL is shown, since the rest may hold a password.
  const scheme = /^(\w{2,}):\/\//.exec(String(given))?.[1];
  if (typeof given === 'string' && given !== '' && !scheme) return resolve(given);
  const shown = scheme ? `a ${scheme}: URL` : quote(given);
  throw new TauError('bad-option', `fileStore needs a path or a file: URL, not ${shown}.`);
}

/**
 * Opens a store that is kept in a JSON file, which is made at the first write. People may edit the
 * file, even while the program runs.
 *
 * Rejects with `store-locked` if another store has the file open, and with `store-unreadable` if
 * the file is not a store of a version that this rx-tau knows.
 *
 * @example
 * ```ts
 * const store = await fileStore('panel.json');
 * const volume$ = await store.state('volume', t.number, 50);
 * ```
 */
export async function fileStore(path: string | URL): Promise<Store> {
  const given = toPath(path);
  const name = printable(given);
  const unavailable = (error: unknown): never => {
    throw wrapError('store-unavailable', `Cannot open ${name}`, error);
  };
  const real = await locate(given).catch(unavailable);
  const claim = await lock(real).catch(unavailable);
  if ('holder' in claim) {
    const remedy = 'Close that store, use another file, or share state through redisStore.';
    throw new TauError('store-locked', `${name} is already open in ${claim.holder}. ${remedy}`);
  }
  try {
    return await openStore((host) => openFile({ path: real, name, ...claim }, host));
  } catch (error) {
    await claim.release();
    throw error;
  }
}
