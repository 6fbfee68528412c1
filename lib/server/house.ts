// The connections of one server, and what both kinds of client pass on their way in.
import { end, open } from '../connection/lifecycle';
import { pastLimit } from '../connection/limits';
import type { Link } from '../connection/link';
import type { Host, Peer } from '../connection/peer';
import type { DeviceInfo } from '../protocol/client-packets';
import { TauError } from '../protocol/errors';
import type { Absences } from '../transport/browser-link';
import { createRoster, type Roster } from '../transport/roster';
import { createLobby, type Lobby } from './lobby';
import type { Settings } from './options';
import type { Pairing } from './pairing';

export interface House {
  readonly host: Host;
  readonly roster: Roster;
  readonly lobby: Lobby;
  readonly absences: Absences;
  readonly pairing: Pairing | undefined;
  readonly peers: Set<Peer>;
  /** Runs the app. */
  readonly welcome: (peer: Peer) => void;
}

export function createHouse(
  { limits, heartbeatMs, resumeMs }: Settings,
  { report, ...rest }: Pick<House, 'pairing' | 'welcome'> & Pick<Host, 'report'>,
): House {
  const host = { limits, report };
  const absences: Absences = { resumeMs, links: new Set() };
  return {
    ...rest,
    host,
    absences,
    roster: createRoster(limits, heartbeatMs),
    lobby: createLobby(host),
    peers: new Set(),
  };
}

/** Gives the reason that a code is refused, if it is. */
export function tryCode(
  { pairing, host }: House,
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
export function makeRoom({ peers, host, absences }: House): string | undefined {
  if (peers.size < host.limits.connections) return undefined;
  const [longestAway] = absences.links;
  if (longestAway) return void longestAway.giveUp();
  const error = pastLimit(host.limits, 'connections');
  host.report(error, 'client');
  return error.message;
}

/** Makes the connection. The caller starts the app, with `house.welcome`. */
export function admit(house: House, link: Link, info: DeviceInfo, onEnd?: () => void): Peer {
  const peer = open(link, info, house.host);
  house.peers.add(peer);
  peer.onEnd = () => {
    house.peers.delete(peer);
    onEnd?.();
  };
  return peer;
}

export function closeHouse({ lobby, peers }: House): void {
  lobby.close();
  for (const peer of peers) end(peer, 'shutdown');
}
