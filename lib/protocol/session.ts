// What a browser and a server say around the packets: pairing, resuming and acknowledging.
import * as t from 'io-ts';
import {
  checkClientPacket,
  type ClientPacket,
  DeviceInfo,
  stripClientPacket,
} from './client-packets';
import { badPacket, checker, Count, type Decoded, packet } from './codecs';
import { quote } from './errors';
import type { ServerPacket } from './server-packets';

const ClientSignal = t.union([
  t.intersection([
    packet('Hello', { device: DeviceInfo }),
    // `token` names the connection to continue. A page that still has its screen adds `frame`.
    // `build` names the page's code, so that one from another release can be told to reload.
    // With `takeOver`, the socket replaces one that still works, and the connection stays online.
    // With `deflate`, a WebSocket may bring a message compressed, as a binary one.
    // With `ownKey`, the client wants a key of its own in place of the one that it pairs with.
    // With `anew`, its user has just given it that key. `agent` is its User-Agent.
    t.partial({
      key: t.string,
      code: t.string,
      token: t.string,
      frame: Count,
      build: t.string,
      takeOver: t.boolean,
      deflate: t.boolean,
      ownKey: t.boolean,
      anew: t.boolean,
      agent: t.string,
    }),
  ]),
  packet('Ack', { frame: Count }),
  packet('Ping', {}),
]);
export type ClientSignal = t.TypeOf<typeof ClientSignal>;
export type Hello = Extract<ClientSignal, { type: 'Hello' }>;

export interface Welcome {
  type: 'Welcome';
  token: string;
  /** Whether frames continue from the client's `frame`. If not, they count from 1 again. */
  continued: boolean;
  /** The last edit that arrived; later ones were lost with the old socket. */
  edit: number;
  heartbeatMs: number;
  /** What the client is to show from now on. */
  key?: string;
  /** The role that the client has proved, unless that is the owner's. */
  role?: string;
  /** The program takes no pairing code. */
  noCode?: true;
}

export interface Bye {
  type: 'Bye';
  /** What the page should do next: ask for the code, reload, come back, or wait for a tap. */
  next: 'pair' | 'reload' | 'retry' | 'stay';
  message: string;
  /** With `pair`, what was wrong with the key that the client showed. */
  reason?: 'unknown-key' | 'revoked' | 'expired' | 'used';
  /** With `pair`: the program takes no pairing code. */
  noCode?: true;
  /** Names this run of the program. Another run may answer differently. */
  run?: string;
}

export type ServerSignal = Welcome | Bye | { type: 'Beat' };

/** What is numbered and acknowledged: packets, or one piece of the JSON of a long list of them. */
export type Frame = ServerPacket[] | { type: 'Part'; text: string; last: boolean };

const checkSignal = checker(ClientSignal);

/** Reads one message from a client. */
export function decodeClientMessage(text: string): Decoded<ClientPacket | ClientSignal> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return badPacket(`${quote(text)} is not JSON`);
  }
  if (!t.UnknownRecord.is(json)) return checkClientPacket(json);
  if (json.type === 'Ack' || json.type === 'Ping' || json.type === 'Hello')
    return checkSignal(json);
  stripClientPacket(json);
  return checkClientPacket(json);
}
