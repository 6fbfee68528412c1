import { Observable } from 'rxjs';
import type { ClientPacket } from '../protocol/client-packets';
import type { TauError } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';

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
 */
export type CloseReason = 'ended' | 'reset' | 'timeout' | 'limit' | 'closed' | 'shutdown' | 'error';

/** An encoded packet. */
export type Chunk = string | Uint8Array;

/** Hears what comes from a client. */
export interface LinkListener {
  packet(packet: ClientPacket): void;
  /** Something that the client sent was ignored. */
  fault(error: TauError): void;
  /** The client has gone and may return. */
  offline?(): void;
  /** It has returned. If it was reloaded, it has forgotten everything. */
  resumed?(reloaded: boolean): void;
  /** The link is over. The listener answers by calling `end`. */
  lost(reason: CloseReason, message?: string): void;
}

/** The way to one client: all that a connection knows of its transport. */
export interface Link {
  /** Whether the client takes every packet and element, or only TAU's. */
  readonly kind: 'browser' | 'tau';
  readonly remoteAddress: string | undefined;
  listener: LinkListener;
  /** Throws if the client's encoding cannot carry the packet. */
  encode(packet: ServerPacket): Chunk;
  /** Writes at once. The result emits and completes when the client is ready for more. */
  write(batch: Chunk[]): Observable<void>;
  /** Writes the last batch, says goodbye, and lets go within a deadline. The listener hears no more. */
  end(reason: CloseReason, last: Chunk[], message?: string): void;
}

/** What `write` gives when the client can take more at once. */
export const READY = new Observable<void>((subscriber) => {
  subscriber.next();
  subscriber.complete();
});

/** The listener of a link that has ended. */
export const DEAF: LinkListener = { packet() {}, fault() {}, lost() {} };
