import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, printable, quote, TauError, wrapError } from '../../protocol/errors';
import { openStore, type Store } from '../store';
import { openFile } from './backend';
import { locate } from './disk';
import { lock } from '../../disk/lock';

function toPath(given: unknown): string {
  const text = (given as Partial<URL> | undefined)?.href ?? given;
  let shown = quote(given);
  if (typeof text === 'string' && text !== '') {
    const scheme = /^(\w{2,}):\/\//.exec(text)?.[1];
    if (scheme === undefined && text === given) return resolve(text);
    try {
      return fileURLToPath(text);
    } catch (error) {
      // Another kind of URL may hold a password, so only its scheme is shown.
      const kind = `a ${printable(text.split(':', 1).join())}: URL`;
      shown = scheme === 'file' ? `${quote(text)} (${messageOf(error)})` : kind;
    }
  }
  throw new TauError('bad-option', `fileStore needs a path or a file: URL, not ${shown}.`);
}

/**
 * Opens a store that is kept in a JSON file, which is made at the first write. People may edit the
 * file, even while the program runs: it is checked four times a second, and before every write.
 * Unknown keys are kept as written, and an empty file counts as a new one. UTF-8 and UTF-16 are read,
 * with or without a byte-order mark or CRLF; the store writes UTF-8 with LF.
 *
 * Beside the file are `.NAME.draft`, during a write, and a socket `.tau-….lock`, while it is open.
 *
 * Rejects with `store-locked` if another store has the file open, and with `store-unreadable` if
 * the file is not a store of a version that this rx-tau knows.
 *
 * @param path - A path, or a `file:` URL as a string or a `URL`.
 * @example
 * ```ts
 * const store = await fileStore('panel.json');
 * const volume$ = await store.state('volume', t.number, 50);
 * ```
 */
export async function fileStore(path: string | { readonly href: string }): Promise<Store> {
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
    return await openStore(() => openFile({ path: real, name, ...claim }));
  } catch (error) {
    await claim.release();
    throw error;
  }
}
