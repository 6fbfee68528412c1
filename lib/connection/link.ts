import { Observable } from 'rxjs';
import type { ClientPacket } from '../protocol/client-packets';
import type { TauError } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';
import type { ReceivedAct } from '../protocol/session';
import type { Unicast } from '../streams/unicast';

/**
 * Why a connection ended.
 *
 * - `ended`: the client said goodbye, or its stream ended.
 * - `reset`: the network broke the connection.
 * - `timeout`: the client fell silent.
 * - `limit`: the client went past one of the server's `limits`.
 * - `closed`: the program called `connection.close()`.
 * - `shutdown`: the program called `server.close()`.
 * - `error`: the app failed.
 * - `revoked`: the program called `server.revoke()` for this device.
 */
export type CloseReason =
  'ended' | 'reset' | 'timeout' | 'limit' | 'closed' | 'shutdown' | 'error' | 'revoked';

/** An encoded packet. */
export type Chunk = string | Uint8Array;

/** Something that a client sent was ignored. */
export interface Fault {
  readonly type: 'fault';
  readonly error: TauError;
}

/** What comes from a link. Only what the client sent has a type that starts with a capital letter. */
export type LinkEvent =
  | ClientPacket
  | ReceivedAct
  | Fault
  /** The client sent something at this time, which shows the delay that the link has. */
  | { readonly type: 'timed'; readonly at: number }
  /** The client has gone and may return. */
  | { readonly type: 'offline' }
  /** It has returned. If it was reloaded, it has forgotten everything. */
  | { readonly type: 'resumed'; readonly wasReloaded: boolean }
  /** The link is over. The subscriber answers by calling `end`. */
  | { readonly type: 'lost'; readonly reason: CloseReason; readonly message?: string };

/** The way to one client: all that a connection knows of its transport. */
export interface Link {
  /** Whether the client takes every packet and element, or only TAU's. */
  readonly kind: 'browser' | 'tau';
  readonly remoteAddress: string | undefined;
  /** It has one subscriber: first the handshake, and then the session. */
  readonly event$: Pick<Unicast<LinkEvent>, 'listen'>;
  /** There while a picture is being sent that other changes may pass. It emits when that is over. */
  readonly pictureSent$?: Observable<void>;
  /** Throws if the client's encoding cannot carry the packet. */
  encode(packet: ServerPacket): Chunk;
  /** Writes at once. The result emits and completes when the client is ready for more. */
  write(batch: Chunk[]): Observable<void>;
  /** Writes the last batch, says goodbye, ends `event$`, and lets go within a deadline. */
  end(reason: CloseReason, last: Chunk[], message?: string): void;
}

/** What `write` gives when the client can take more at once. */
export const READY = new Observable<void>((subscriber) => {
  subscriber.next();
  subscriber.complete();
});
