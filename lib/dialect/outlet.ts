import type { Observable } from 'rxjs';
import type { ServerPacket, ServerPacketOf } from '../protocol/server-packets';

/** State that is turned into packets at the last moment, so that only its latest value is sent. */
export interface Mergeable {
  readonly hasChanges: boolean;
  /** A subscriber of the outlet may cause this to be called again before it has returned. */
  write(): void;
}

/** Where a dialect's packets go. */
export interface Outlet {
  /** There while a picture is being sent that other changes may pass. The next picture waits for it. */
  readonly pictureSent$?: Observable<void>;
  /** Has some state write itself, before the next packet that is posted or written. */
  merge(state: Mergeable): void;
  /** Adds a packet to the end of the queue. This is how a Mergeable writes. */
  append(packet: ServerPacket): unknown;
  /** Appends a layout, in place of one that is still waiting with no other packet after it. */
  appendLayout(packet: ServerPacketOf<'LayoutUpdate'>): void;
  /** Sends a packet after all state so far, and before all state to come. */
  post(packet: ServerPacket): unknown;
}
