// What a browser and a server say around the packets: pairing, resuming and acknowledging.
import { isLeft, right } from 'fp-ts/Either';
import * as t from 'io-ts';
import {
  checkClientPacket,
  type ClientPacket,
  DeviceInfo,
  stripClientPacket,
} from './client-packets';
import { badPacket, checker, Compound, Count, type Decoded, packet } from './codecs';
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
  // `at` is when it was sent, on the server's clock as the client reckons it.
  t.intersection([packet('Ack', { frame: Count }), t.partial({ at: Count })]),
  packet('Ping', {}),
]);
export type ClientSignal = t.TypeOf<typeof ClientSignal>;
export type Hello = Extract<ClientSignal, { type: 'Hello' }>;

/**
 * A packet that tells of a user's act, numbered, and with the time at which it was made. `after` is the
 * last act of which the client has heard that it was late. An edit with `ifStill` counts only if its
 * input holds that.
 */
const Act = t.intersection([
  packet('Act', { packet: t.unknown, edit: Count, at: Count }),
  t.partial({ after: Count, ifStill: Compound }),
]);
export type Act = t.TypeOf<typeof Act>;

/** An act is answered even if its packet is bad. */
export type ReceivedAct = Act & { readonly packet: Decoded<ClientPacket> };

export interface Welcome {
  type: 'Welcome';
  token: string;
  /** Whether frames continue from the client's `frame`. If not, they count from 1 again. */
  continued: boolean;
  /** The last edit that arrived; later ones were lost with the old socket. */
  edit: number;
  heartbeatMs: number;
  /** The server's steady clock, for a client with the feature `acts`. */
  time?: number;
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

export type ServerSignal = Welcome | Bye | { type: 'Beat'; time?: number };

/** What is numbered and acknowledged: packets, or one piece of the JSON of a long list of them. */
export type Frame = ServerPacket[] | { type: 'Part'; text: string; last: boolean };

const [checkSignal, checkAct] = [checker(ClientSignal), checker(Act)];

function decodePacket(json: unknown): Decoded<ClientPacket> {
  if (t.UnknownRecord.is(json)) stripClientPacket(json);
  return checkClientPacket(json);
}

function decodeAct(json: unknown): Decoded<ReceivedAct> {
  const act = checkAct(json);
  if (isLeft(act)) return act;
  const { packet, edit, at, after, ifStill } = act.right;
  return right({ type: 'Act', packet: decodePacket(packet), edit, at, after, ifStill });
}

/** Reads one message from a client. */
export function decodeClientMessage(
  text: string,
): Decoded<ClientPacket | ClientSignal | ReceivedAct> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return badPacket(`${quote(text)} is not JSON`);
  }
  const type = t.UnknownRecord.is(json) && json.type;
  if (type === 'Act') return decodeAct(json);
  const isSignal = type === 'Ack' || type === 'Ping' || type === 'Hello';
  return isSignal ? checkSignal(json) : decodePacket(json);
}
