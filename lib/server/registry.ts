// The connections of one server, and the checks that both kinds of client must pass.
import { end, open } from '../connection/lifecycle';
import { pastLimit } from '../connection/limits';
import type { Link } from '../connection/link';
import type { Host, Peer } from '../connection/peer';
import type { DeviceInfo } from '../protocol/client-packets';
import { TauError } from '../protocol/errors';
import type { OfflineLinks } from '../transport/browser-link';
import { createSocketPool, type SocketPool } from '../transport/socket-pool';
import { trackUnpaired, type UnpairedSockets } from './unpaired';
import type { Settings } from './options';
import type { Pairing } from './pairing';

export interface Registry {
  readonly host: Host;
  readonly pool: SocketPool;
  readonly unpaired: UnpairedSockets;
  readonly offlineLinks: OfflineLinks;
  readonly pairing: Pairing | undefined;
  readonly peers: Set<Peer>;
  /** Runs the app. */
  readonly startApp: (peer: Peer) => void;
}

export function createRegistry(
  { limits, heartbeatMs, resumeMs }: Settings,
  { report, ...rest }: Pick<Registry, 'pairing' | 'startApp'> & Pick<Host, 'report'>,
): Registry {
  const host = { limits, report };
  const offlineLinks: OfflineLinks = { resumeMs, links: new Set() };
  return {
    ...rest,
    host,
    offlineLinks,
    pool: createSocketPool(limits, heartbeatMs),
    unpaired: trackUnpaired(host),
    peers: new Set(),
  };
}

/** Gives the reason that a code is refused, if it is. */
export function tryCode(
  { pairing, host }: Registry,
  code: string,
  address: string | undefined,
): string | undefined {
  const refusal = pairing?.tryCode(code, address);
  if (refusal)
    host.report(
      new TauError('refused-peer', `${address ?? 'A client'} did not pair: ${refusal}`),
      'client',
    );
  return refusal;
}

/** Gives the reason that there is no room for one more, if so. A page that is away gives up its place. */
export function makeRoom({ peers, host, offlineLinks }: Registry): string | undefined {
  if (peers.size < host.limits.connections) return undefined;
  const [longestAway] = offlineLinks.links;
  if (longestAway) return void longestAway.giveUp();
  const error = pastLimit(host.limits, 'connections');
  host.report(error, 'client');
  return error.message;
}

/** Makes the connection. The caller starts the app, with `registry.startApp`. */
export function register(
  registry: Registry,
  link: Link,
  info: DeviceInfo,
  role: string,
  onEnd?: () => void,
): Peer {
  const peer = Object.assign(open(link, info, registry.host), { role });
  registry.peers.add(peer);
  peer.onEnd = () => {
    registry.peers.delete(peer);
    onEnd?.();
  };
  return peer;
}

export function closeRegistry({ unpaired, peers }: Registry): void {
  unpaired.close();
  for (const peer of peers) end(peer, 'shutdown');
}
