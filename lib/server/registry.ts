// The connections of one server, and the checks that both kinds of client must pass.
import { merge, Subject } from 'rxjs';
import { pastLimit } from '../protocol/limits';
import type { Identity } from '../connection/identity';
import type { Link } from '../connection/link';
import type { Context } from '../protocol/context';
import { newSecret } from '../connection/secret';
import { type ServerContext, Session } from '../connection/session';
import type { DeviceInfo } from '../protocol/client-packets';
import { TauError } from '../protocol/errors';
import type { OfflineLinks } from '../transport/browser-link';
import { createSocketPool, type SocketPool } from '../transport/socket-pool';
import { Devices } from './devices/devices';
import { storageFor } from './devices/storage';
import { trackUnpaired, type UnpairedSockets } from './unpaired';
import { limitOffline } from './offline';
import type { Settings } from './options';
import type { Pairing } from './pairing';

export interface Registry {
  /** Names this run of the program. */
  readonly run: string;
  readonly context: Required<Pick<ServerContext, 'ended$'>> & ServerContext;
  readonly pool: SocketPool;
  readonly unpaired: UnpairedSockets;
  readonly offlineLinks: OfflineLinks;
  readonly pairing: Pairing | undefined;
  readonly devices: Devices;
  readonly sessions: Set<Session>;
  /** Runs the app. */
  readonly startApp: (session: Session) => void;
}

export function createRegistry(
  { limits, words, heartbeatMs, resumeMs, expireMs, name, pairing }: Settings,
  { report, ...rest }: Pick<Registry, 'pairing' | 'startApp'> & Pick<Context, 'report'>,
): Registry {
  const store = typeof pairing === 'object' ? pairing.store : undefined;
  const devices = new Devices(storageFor(rest.pairing?.key, store), report);
  // Two programs may have one name, and so one key.
  const program = JSON.stringify([name, process.argv[1], process.cwd()]);
  const [{ presence$ }, ended$] = [devices, new Subject<Session>()];
  const context = { limits, words, expireMs, program, report, presence$, ended$ };
  const sessions = new Set<Session>();
  ended$.subscribe((session) => {
    sessions.delete(session);
    devices.remove(session);
  });
  limitOffline(merge(presence$, ended$), limits.offlineElements);
  const offlineLinks: OfflineLinks = { resumeMs, links: new Set() };
  return {
    ...rest,
    run: newSecret().slice(0, 8),
    context,
    devices,
    offlineLinks,
    pool: createSocketPool(limits, heartbeatMs),
    unpaired: trackUnpaired(context),
    sessions,
  };
}

/** Gives the reason that a code is refused, if it is. */
export function tryCode(
  { pairing, context }: Registry,
  code: string,
  address: string | undefined,
): string | undefined {
  const refusal = pairing?.tryCode(code, address);
  if (refusal)
    context.report(
      new TauError('refused-peer', `${address ?? 'A client'} did not pair: ${refusal}`),
      'client',
    );
  return refusal;
}

/** Gives the reason that there is no room for one more, if so. A page that is away gives up its place. */
export function makeRoom({ sessions, context, offlineLinks }: Registry): string | undefined {
  if (sessions.size < context.limits.connections) return undefined;
  const [longestAway] = offlineLinks.links;
  if (longestAway) return void longestAway.giveUp();
  const error = pastLimit(context.limits, 'connections');
  context.report(error, 'client');
  return error.message;
}

/** Makes the connection. The caller starts the app, with `registry.startApp`. `name` is a guess. */
export function register<L extends Link>(
  registry: Registry,
  link: L,
  info: DeviceInfo,
  { role, id, name }: Identity & { role: string },
): Session<L> {
  const session = new Session(link, info, registry.context, role);
  registry.sessions.add(session);
  registry.devices.add(session, id, name);
  return session;
}

export function closeRegistry({ unpaired, sessions }: Registry, note?: string): void {
  unpaired.close();
  for (const session of sessions) session.end('shutdown', note);
}
