import { TauError } from '../../protocol/errors';

/** Where a Redis server is. */
export interface Address {
  /** For ioredis. It may hold a password, so no message shows it. */
  readonly url: string;
  /** For messages. */
  readonly name: string;
}

function parse(given: unknown): URL | undefined {
  try {
    const url = new URL((given as Partial<URL>).href ?? (given as string));
    decodeURIComponent(url.username + url.password); // ioredis would throw at a stray %
    return url;
  } catch {
    return undefined;
  }
}

/** Checks a URL without ever repeating it. */
export function toAddress(given: unknown): Address {
  const url = parse(given);
  // An unescaped / ? or # in a password moves the rest of it, and the @, behind the host.
  const isValid =
    url?.hostname &&
    /^rediss?:$/.test(url.protocol) &&
    /^\/?\d*$/.test(url.pathname) &&
    !(url.search + url.hash).includes('@');
  if (isValid) return { url: url.href, name: `${url.protocol}//${url.host}${url.pathname}` };
  const form = 'redis://[user:password@]host[:port][/database], or rediss:// for TLS';
  const message = `redisStore needs a URL like ${form}. Percent-encode any special characters in the password.`;
  throw new TauError('bad-option', message);
}
