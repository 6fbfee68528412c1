import type { Duplex } from 'node:stream';
import { type Observable, Subject, type Subscription } from 'rxjs';
import { type App, runApp } from '../connection/app';
import { Connection } from '../connection/connection';
import type { Session } from '../connection/session';
import { hasMethods } from '../layout/rules';
import { mention } from '../layout/widget';
import { failure$ } from '../plain/failures';
import { pollNow } from '../plain/poll';
import { quote, TauError } from '../protocol/errors';
import { MAX_TIMER_MS } from '../protocol/timing';
import { createTauServer, listen, type Port } from '../transport/listen';
import { type Action, followActions } from './actions';
import { reachableAt, withPort } from './addresses';
import { Alarms } from './alarms/alarms';
import { postAlarms } from './alarms/ntfy';
import { toTopic } from './alarms/ntfy-topic';
import type { AlarmEvent, AlarmOptions } from './alarms/types';
import { formatBanner } from './banner';
import type { PairedDevice } from './devices/devices';
import { invitationKey } from './devices/keys';
import { type HttpEndpoint, openHttpEndpoint } from './http-endpoint';
import { loadSoon } from './load-soon';
import { closeRegistry, createRegistry } from './registry';
import {
  type CloseOptions,
  type InviteOptions,
  readCloseOptions,
  readInviteOptions,
  type PairingOptions,
  type ServeOptions,
  type Settings,
  toSettings,
} from './options';
import { createPairing, OWNER, type Pairing } from './pairing';
import { reportTo, trace } from './report';
import { keptKey } from './secrets';
import { acceptTau } from './tau-handshake';

/** An error, with the connection that it came from if there is one. */
export type ServerError = TauError & { readonly connection?: Connection };

/** A running server. */
export interface Server {
  /** The address that opens the page and pairs it. Empty while no port takes browsers. */
  readonly url: string;
  /**
   * The address that pairs a client in one of `pairing.roles`, or as `'owner'`. Throws for any other
   * role. Like `url`, it is empty while no port takes browsers.
   */
  urlFor(role: string): string;
  /** The six digits that pair a client, unless pairing or the code is off. */
  readonly code: string | undefined;
  /** The port for browsers, if there is one. */
  readonly port: number | undefined;
  /** The port for TAU clients, if there is one. */
  readonly tauPort: number | undefined;
  /** Each new connection, just before the app runs for it. */
  readonly connection$: Observable<Connection>;
  /**
   * All that goes wrong, whether the program or a client is to blame. While nobody listens, the
   * program's own errors go to stderr.
   */
  readonly error$: Observable<ServerError>;
  /** Each click, edit, submit and move that is accepted, with who made it. */
  readonly action$: Observable<Action>;
  /** The devices that have paired, at once and on each change. It holds at most 200 of each role. */
  readonly devices$: Observable<readonly PairedDevice[]>;
  /** Gives a device a name of at most 64 characters. Resolves once that is stored. */
  rename(id: string, name: string): Promise<void>;
  /**
   * Ends a device's connections at once, and refuses its key for good. Resolves once that is stored.
   * If it rejects with `not-saved`, the device may be back after a restart.
   */
  revoke(id: string): Promise<void>;
  /** Gives an address that pairs one browser, once. Like `url`, it is empty while no port takes browsers. */
  invite(options?: InviteOptions): string;
  /**
   * Adds an alarm, which is raised while the latest value of `note$` is text. Owners' pages show it
   * and sound until one of them acknowledges it. Unsubscribing removes the alarm.
   *
   * @example
   * ```ts
   * server.alarm('Kiln', heat$.pipe(map((heat) => heat > 1280 && `It is at ${heat} °C`)));
   * ```
   */
  alarm(
    name: string,
    note$: Observable<string | false | null | undefined>,
    options?: AlarmOptions,
  ): Subscription;
  /** Each time that an alarm is raised, acknowledged or cleared. */
  readonly alarm$: Observable<AlarmEvent>;
  /** Speaks TAU over a stream of the program's own, such as a serial line. It pairs like any other. */
  accept(stream: Duplex): void;
  /**
   * Sends what is queued and ends every connection. Within about 2 s, nothing is left open. Browsers
   * keep their last screen, and come back by themselves when the program runs again.
   */
  close(options?: CloseOptions): Promise<void>;
}

async function pairingFor({ pairing, name }: Settings): Promise<Pairing | undefined> {
  if (!pairing) return undefined;
  const { key, code, roles }: PairingOptions = pairing === true ? {} : pairing;
  return createPairing(key ?? (await keptKey(name)), code, roles);
}

/** @internal The roles in which each server pairs. */
export const rolesOf = new WeakMap<Server, readonly string[]>();

const unknownRole = (role: string): TauError =>
  new TauError('bad-option', `There is no role ${quote(role)}; list it in pairing.roles.`);

function printBanner(
  { name, host, pairing, tls }: Settings,
  { code, tauPort }: Server,
  urls: string[],
): void {
  const [address = ''] = reachableAt(host);
  const tauAddress = tauPort === undefined ? undefined : withPort(address, tauPort);
  const banner = {
    name,
    code,
    pairs: pairing !== false,
    tauAddress,
    urls,
    isSelfSigned: tls === true,
  };
  console.log('%s', formatBanner(banner, process.stdout.isTTY && process.stdout.hasColors()));
}

/**
 * Runs `app` for each client that pairs, and prints the address, its QR code and the pairing code.
 *
 * @example
 * ```ts
 * await serve((connection) => connection.show(label('Hello')));
 * ```
 */
export function serve(app: App): Promise<Server>;
/** Serves an app, with options. Rejects if one is wrong, or if a port is in use. */
export function serve(options: ServeOptions, app: App): Promise<Server>;
export async function serve(first: App | ServeOptions, second?: App): Promise<Server> {
  const [options, app] = typeof first === 'function' && !second ? [{}, first] : [first, second];
  if (typeof app !== 'function') {
    throw new TauError(
      'bad-option',
      `The last argument of serve must be the app, a function, not ${mention(app)}.`,
    );
  }
  const settings = toSettings(options as ServeOptions);
  const connections = new Subject<Connection>();
  const sessions = new Subject<Session>();
  const errors = new Subject<ServerError>();
  const registry = createRegistry(settings, {
    pairing: await pairingFor(settings),
    report: reportTo(errors),
    startApp(session) {
      const connection = new Connection(session);
      trace(connection);
      sessions.next(session);
      alarms.greet(session);
      connections.next(connection);
      if (!session.reason) runApp(app, connection, session);
    },
  });

  let endpoint: HttpEndpoint | undefined;
  let tau: Port | undefined;
  let closing: Promise<void> | undefined;
  let isOpen = true;

  const alarms = new Alarms(
    registry.sessions,
    [OWNER, ...(registry.pairing?.keys.keys() ?? [])],
    registry.context,
  );
  const topic = toTopic(settings.ntfy);
  const panelUrl = (): string | undefined => endpoint?.urls(undefined)[0];
  const closeNtfy =
    topic && postAlarms(alarms, { topic, name: settings.name, url: panelUrl }, registry.context);

  const failures = failure$.subscribe((error) => registry.context.report(error, 'program'));
  const cancelLoading = loadSoon();
  const closeAtExit = (): void => void server.close();

  async function close({ note }: CloseOptions): Promise<void> {
    isOpen = false;
    process.off('beforeExit', closeAtExit);
    settings.server?.off('listening', announce);
    pollNow();
    failures.unsubscribe();
    cancelLoading();
    alarms.end();
    closeRegistry(registry, note);
    // With `keepAlive: false`, the process could otherwise end before the last packets are written.
    const running = setInterval(() => {}, MAX_TIMER_MS);
    const settled = registry.pool.emptied();
    await Promise.all([
      endpoint?.close(settled),
      tau?.close(settled),
      registry.devices.close(),
      closeNtfy?.(),
      settled,
    ]);
    clearInterval(running);
    connections.complete();
    sessions.complete();
    errors.complete();
  }

  function urlsFor(role: string): string[] {
    const key = registry.pairing?.keys.get(role);
    if (key !== undefined || role === OWNER) return endpoint?.urls(key) ?? [];
    throw unknownRole(role);
  }

  function needPairing(action: string): Pairing {
    if (registry.pairing) return registry.pairing;
    throw new TauError('bad-option', `${action} needs pairing; without it, everybody gets in.`);
  }

  function invite(options?: InviteOptions): string {
    const { role, expiresMs } = readInviteOptions(options);
    const { key, keys } = needPairing('invite');
    if (!keys.has(role)) throw unknownRole(role);
    return endpoint?.urls(invitationKey(key, role, Date.now() + expiresMs))[0] ?? '';
  }

  function accept(stream: Duplex): void {
    if (!hasMethods(stream, 'on', 'resume', 'write', 'end', 'destroy'))
      throw new TauError('bad-option', `accept takes a Duplex stream, not ${mention(stream)}.`);
    if (isOpen) acceptTau(registry, stream);
    else stream.destroy();
  }

  const server: Server = {
    get url() {
      return server.urlFor(OWNER);
    },
    urlFor: (role) => urlsFor(role)[0] ?? '',
    get port() {
      return endpoint?.port();
    },
    get tauPort() {
      return tau?.number;
    },
    code: registry.pairing?.code,
    connection$: connections.asObservable(),
    error$: errors.asObservable(),
    action$: followActions(registry.sessions, sessions),
    devices$: registry.devices.devices$,
    rename: (id, name) => registry.devices.rename(id, name),
    async revoke(id) {
      needPairing('revoke');
      await registry.devices.revoke(id);
    },
    invite,
    alarm: (name, note$, options) => alarms.add(name, note$, options),
    alarm$: alarms.event$.asObservable(),
    accept,
    close: (options) => (closing ??= close(readCloseOptions(options))),
  };

  rolesOf.set(server, [...(registry.pairing?.keys.keys() ?? [])]);

  function announce(): void {
    if (!settings.quiet) printBanner(settings, server, urlsFor(OWNER));
  }

  try {
    await registry.devices.list.read();
    endpoint = await openHttpEndpoint(settings, registry);
    const { tauPort: port, host, keepAlive } = settings;
    if (port !== false) {
      const onError = (error: TauError): void => registry.context.report(error, 'program');
      const listener = createTauServer((socket) => server.accept(socket));
      tau = await listen(listener, { option: 'tauPort', port, host, keepAlive, onError });
    }
  } catch (error) {
    await server.close();
    throw error;
  }
  if (!settings.keepAlive) process.once('beforeExit', closeAtExit);
  if (settings.server?.listening === false) settings.server.once('listening', announce);
  else announce();
  return server;
}
