import { quote, TauError } from '../../protocol/errors';
import { checkName, openStore, type Store } from '../store';
import { toAddress } from './address';
import { openRedis } from './backend';

/** The options of {@link redisStore}. */
export interface RedisStoreOptions {
  /**
   * Starts the name of every Redis key and channel that the store uses. Stores share their values
   * if they have the same prefix.
   *
   * @defaultValue `'rx-tau'`
   */
  readonly prefix?: string;
}

/**
 * Opens a store that is kept in Redis 6 or later and shared by every process that opens it.
 * It needs the package `ioredis` (5 or 6), and keeps the process alive until it is closed.
 *
 * It opens two connections: one for commands, and one to hear of changes. A bundle that was made
 * without ioredis still runs, and only this function rejects.
 *
 * When a write is refused with `READONLY`, the store reconnects until the URL leads to a primary, and
 * reads from the replica meanwhile. Time in which the event loop was blocked counts toward no timeout.
 *
 * Rejects with `store-unavailable` if Redis cannot be reached. Later outages go to `error$`.
 *
 * @param url - A string or a `URL`: `redis://[user:password@]host[:port][/database]`,
 *   or `rediss://` for TLS.
 * @example
 * ```ts
 * const store = await redisStore('redis://localhost', { prefix: 'poll' });
 * await store.update('votes', t.number, (n = 0) => n + 1);
 * ```
 */
export async function redisStore(
  url: string | { readonly href: string },
  options: RedisStoreOptions = {},
): Promise<Store> {
  const address = toAddress(url);
  if (typeof options !== 'object' || options === null) {
    throw new TauError('bad-option', 'The options of redisStore must be an object: { prefix }.');
  }
  const { prefix = 'rx-tau', ...others } = options;
  const [unknownOption] = Object.keys(others);
  if (unknownOption !== undefined) {
    throw new TauError(
      'bad-option',
      `redisStore has no option ${quote(unknownOption)}, only prefix.`,
    );
  }
  checkName('prefix', prefix);
  return openStore((reporter) => openRedis(address, prefix, reporter));
}
