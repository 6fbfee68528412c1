import type { Server as HttpServer } from 'node:http';
import type { Http2SecureServer } from 'node:http2';
import { parse, sep } from 'node:path';
import type { Translations } from '../protocol/language';
import { DEFAULT_LIMITS, type Limits } from '../protocol/limits';
import * as is from '../layout/rules';
import { quote, TauError } from '../protocol/errors';
import { EXPIRE_MS, MAX_TIMER_MS } from '../protocol/timing';
import type { Store } from '../store/store';
import type { Certificate } from '../transport/certificate';
import { toTopic } from './alarms/ntfy-topic';
import type { NtfyOptions } from './alarms/types';
import { checkWords } from './words';

/** Secrets of the program's own choosing, and roles besides the owner. */
export interface PairingOptions {
  /** Six digits, or false for no code, which also keeps the TAU app out. Default: new at each start. */
  readonly code?: string | false;
  /** At least 16 characters, and not guessable. Default: random, and kept for the next start. */
  readonly key?: string;
  /** Each gets a key of its own, in {@link Server.urlFor}. The app reads `connection.role`. */
  readonly roles?: readonly string[];
  /** Keeps the list of devices, for processes that share a key. Default: a file in the state folder. */
  readonly store?: Store;
}

/** The options of {@link Server.invite}. */
export interface InviteOptions {
  /** One of `pairing.roles`. Default `owner`. */
  readonly role?: string;
  /** How long it can be used, up to a year. Default 15 minutes. */
  readonly expiresMs?: number;
}

/** The options of {@link serve}. */
export interface ServeOptions {
  /** The port for browsers. 0 takes a free one, and false none. Default 12346. */
  readonly port?: number | false;
  /** The port for TAU clients. 0 takes a free one, and false none. Default 12345. */
  readonly tauPort?: number | false;
  /** The address to listen on. Default: every interface. */
  readonly host?: string;
  /** Lets in only clients that have the key or the code. Default true. */
  readonly pairing?: boolean | PairingOptions;
  /** The title of the page, and the name under which the key is kept. Default: the main script's. */
  readonly name?: string;
  /** Prints nothing at start. */
  readonly quiet?: boolean;
  /** With false, the server closes once nothing else keeps the process running. Default true. */
  readonly keepAlive?: boolean;
  /** Serves browsers over HTTPS. True makes a self-signed certificate, and keeps it. */
  readonly tls?: boolean | Certificate;
  /** An HTTP, HTTPS or HTTP/2 server to attach to, instead of opening `port`. */
  readonly server?: HttpServer | Http2SecureServer;
  /** The path of the page. Default `/`. */
  readonly path?: string;
  /**
   * The page's public address, such as a proxy's. Every address that the server gives out starts with
   * it, and its host is allowed. Default: this machine's own address.
   */
  readonly url?: string;
  /** An ntfy topic to which each alarm is posted, so that it reaches a locked phone. */
  readonly ntfy?: string | URL | NtfyOptions;
  /**
   * Names by which browsers reach this server, besides addresses, `localhost` and the machine's own.
   * One that starts with a dot takes in its subdomains.
   */
  readonly allowedHosts?: readonly string[];
  /** What one client may cost. */
  readonly limits?: Partial<Limits>;
  /** The time between heartbeats. A dead peer is found within three. Default 5 s. */
  readonly heartbeatMs?: number;
  /** How long a browser may be away and still continue its connection. Default 2 minutes. */
  readonly resumeMs?: number;
  /** How much later than usual a tap or another act may arrive, and still count. Default 3 s. */
  readonly expireMs?: number;
  /** Replaces the library's own words, by language: `{ de: { save: 'Speichern' } }`. */
  readonly words?: Translations;
}

/** The options of {@link Server.close}. */
export interface CloseOptions {
  /** What browsers show above their last screen. Default: that the program has stopped. */
  readonly note?: string;
}

type Defaulted = Required<Omit<ServeOptions, 'host' | 'server' | 'url' | 'ntfy' | 'limits'>>;
export type Settings = Defaulted &
  Pick<ServeOptions, 'host' | 'server' | 'url' | 'ntfy'> & { readonly limits: Limits };

const matches =
  (pattern: RegExp) =>
  (input: unknown): boolean =>
    typeof input === 'string' && pattern.test(input);
const isPem = (input: unknown): boolean => typeof input === 'string' || ArrayBuffer.isView(input);

const port = is.rule(
  'a port from 0 to 65535, or false',
  (input) => input === false || is.wholeNumber(0, 65535).read(input) !== undefined,
);

const RULES: Record<keyof ServeOptions, is.Rule> = {
  port,
  tauPort: port,
  host: is.rule('an address or a name', matches(/^\S+$/)),
  pairing: is.rule(
    'true, false or { code, key, roles, store }',
    (input) => typeof input === 'boolean' || is.isRecord(input),
  ),
  name: is.rule('some text', matches(/\S/)),
  quiet: is.flag,
  keepAlive: is.flag,
  tls: is.rule(
    'true, false or { key, cert }',
    (input) =>
      typeof input === 'boolean' || (is.isRecord(input) && isPem(input.key) && isPem(input.cert)),
  ),
  server: is.rule('an http.Server, such as Express gives from listen()', (input) =>
    is.hasMethods(input, 'address', 'emit', 'listen', 'on'),
  ),
  path: is.rule('a path such as "/panel"', matches(/^\/(?!\/)[^?#]*$/)),
  ntfy: is.rule(
    'the address of a topic, such as "https://ntfy.sh/my-topic", or { url, token }',
    (input) => toTopic(input) !== undefined,
  ),
  url: is.rule(
    'an address with no user, query or fragment, such as "https://example.com/panel"',
    (input) => matches(/^https?:\/\/[^/@?#\s]+(\/[^?#]*)?$/i)(input) && URL.canParse(String(input)),
  ),
  allowedHosts: is.rule(
    'a list of names without scheme or port, such as ["panel.example.com"]',
    (input) => Array.isArray(input) && input.every(matches(/^[\w.-]+$/)),
  ),
  limits: is.rule('an object', is.isRecord),
  heartbeatMs: is.wholeNumber(1, MAX_TIMER_MS),
  resumeMs: is.wholeNumber(0, MAX_TIMER_MS),
  expireMs: is.wholeNumber(1, MAX_TIMER_MS),
  words: is.rule('words by language, such as { de: { save: "Speichern" } }', is.isRecord),
};

const PAIRING_RULES: Record<keyof PairingOptions, is.Rule> = {
  code: is.rule(
    'a string of six digits, or false',
    (input) => input === false || matches(/^\d{6}$/)(input),
  ),
  key: is.rule('a string of 16 to 1024 characters', matches(/^.{16,1024}$/s)),
  store: is.rule('a store from rx-tau/store', (input) => is.hasMethods(input, 'state', 'update')),
  roles: is.rule(
    'a list of names other than "owner", such as ["guest"]',
    (input) => Array.isArray(input) && Array.from(input).every(matches(/^(?!owner$).{1,64}$/s)),
  ),
};

const LIMIT_RULES = Object.fromEntries(
  Object.keys(DEFAULT_LIMITS).map((name) => [name, is.wholeNumber(1, MAX_TIMER_MS)]),
);

/** Gives the options that are set, once all have passed. */
export function checked<T extends object>(rules: is.Rules, given: T, prefix = ''): T {
  const entries = Object.entries(given).filter(([, input]) => input !== undefined);
  for (const [name, input] of entries) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const known = Object.keys(rules).join(', ');
      throw new TauError(
        'bad-option',
        `There is no option ${quote(prefix + name)}; there are ${known}.`,
      );
    }
    if (rule.read(input) !== undefined) continue;
    const isSecret = ['key', 'ntfy', 'tls', 'url'].includes(name);
    const found = isSecret ? '' : `, not ${quote(input)}`;
    throw new TauError(
      'bad-option',
      `The option ${prefix}${name} must be ${rule.expects}${found}.`,
    );
  }
  return Object.fromEntries(entries) as T;
}

export function readCloseOptions(options: CloseOptions | undefined): CloseOptions {
  // As a listener, as in `process.on('SIGINT', server.close)`, it is given other things.
  return checked({ note: is.string }, { note: options?.note });
}

export const INVITATION_MS = 15 * 60 * 1000;

const INVITE_RULES: Record<keyof InviteOptions, is.Rule> = {
  role: is.rule('the name of a role', matches(/./s)),
  expiresMs: is.wholeNumber(1, 366 * 24 * 60 * 60 * 1000),
};

export function readInviteOptions(options: InviteOptions = {}): Required<InviteOptions> {
  if (!is.isRecord(options))
    throw new TauError('bad-option', `invite takes { role, expiresMs }, not ${quote(options)}.`);
  return { role: 'owner', expiresMs: INVITATION_MS, ...checked(INVITE_RULES, options) };
}

/** Many programs have a script of such a name, and they must not share a key. */
const COMMON_NAMES = /^(index|main|app|server|cli|src|dist|lib|bin|build|out|)$/;

export function nameFromScript(script = ''): string {
  const { dir, name } = parse(script);
  return [...dir.split(sep), name].findLast((each) => !COMMON_NAMES.test(each)) ?? 'rx-tau';
}

const withLastSlash = (path: string): string => path.replace(/\/*$/, '/');

export function toSettings(options: ServeOptions): Settings {
  if (!is.isRecord(options))
    throw new TauError('bad-option', `The options must be an object, not ${quote(options)}.`);
  const given: ServeOptions = checked(RULES, options);
  if (typeof given.pairing === 'object') checked(PAIRING_RULES, given.pairing, 'pairing.');
  if (given.server && given.tls) {
    throw new TauError(
      'bad-option',
      'The option tls cannot be used with server; give an https.Server instead.',
    );
  }
  const url = given.url === undefined ? undefined : new URL(given.url);
  return {
    port: 12346,
    tauPort: 12345,
    pairing: true,
    name: nameFromScript(process.argv[1]),
    quiet: false,
    keepAlive: true,
    tls: false,
    heartbeatMs: 5000,
    resumeMs: 120_000,
    expireMs: EXPIRE_MS,
    ...given,
    words: checkWords(given.words ?? {}),
    path: withLastSlash(new URL(given.path ?? '/', 'http://localhost').pathname),
    url: url && withLastSlash(url.href),
    allowedHosts: [...(given.allowedHosts ?? []), ...(url ? [url.hostname] : [])],
    limits: { ...DEFAULT_LIMITS, ...checked(LIMIT_RULES, given.limits ?? {}, 'limits.') },
  };
}
