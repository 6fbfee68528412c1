// ioredis serves only to open a socket and to speak the protocol, which versions 5 and 6 do alike.
import type { Redis, RedisOptions } from 'ioredis';
import { TauError } from '../../protocol/errors';

const OPTIONS = {
  // RESP2 is all that version 5 and some servers have.
  protocol: 2,
  // We log in and select the database: ioredis would go on in database 0 if SELECT is refused.
  username: undefined,
  password: undefined,
  db: 0,
  enableReadyCheck: false,
  // For this, version 5 reads its package.json, which a bundled program does not have.
  disableClientInfo: true,
  // Only the caller can tell whether a command is safe to repeat.
  retryStrategy: null,
  enableOfflineQueue: false,
  // Its timers would take our own blocked event loop for a silent server.
  connectTimeout: 0,
  socketTimeout: undefined,
} satisfies RedisOptions;

/** What a URL says about logging in. */
export type Login = Pick<RedisOptions, 'username' | 'password' | 'db' | 'connectionName'>;

/** Gives a client that has not connected yet, and will do so only once. `family` is 4 or 6. */
export type ClientFactory = (family?: number) => { client: Redis; login: Login };

function load(): typeof Redis {
  try {
    // A plain `require` in a `try` is what a bundler includes if it can, and leaves out if not.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return require('ioredis') as typeof Redis;
  } catch (cause) {
    const message = 'redisStore cannot load the package ioredis (5 or 6). Run: npm install ioredis';
    throw new TauError('store-unavailable', message, { cause });
  }
}

/** Throws `store-unavailable` if ioredis is not installed. */
export function clientFactory(url: string): ClientFactory {
  const Client = load();
  return (family) => {
    const client = new Client(url, { lazyConnect: true, maintNotifications: 'disabled' });
    const { username, password, db, connectionName } = client.options;
    // Set afterwards, because the constructor lets the URL overrule its options.
    Object.assign(client.options, OPTIONS, family && { family });
    return { client, login: { username, password, db, connectionName } };
  };
}
