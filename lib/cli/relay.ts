// Passes an upstream's packets on to a client, which may be far slower than the upstream.
import type { Connection } from '../connection/connection';
import type { Outbound } from '../connection/outbound';
import { argbToPng } from '../picture';
import { messageOf } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';

/** The packets that only replace what the last of their kind said about the same id. */
const STATE = /^(Set(Note|Enabled|\w+Value)|PutImage)$/;

/** Past this, what waits goes into the connection's backlog, whose limit then holds. */
const MAX_MERGED_BYTES = 16 * 2 ** 20;
const PACKET_OVERHEAD = 200;

function sizeOf(packet: ServerPacket | undefined): number {
  if (packet?.type === 'PutImage' && packet.image.format === 'argb')
    return PACKET_OVERHEAD + packet.image.data.length;
  return packet ? PACKET_OVERHEAD + JSON.stringify(packet).length : 0;
}

/** `refuse` tells the upstream of a packet that cannot be passed on. */
export function createRelay(
  connection: Connection,
  refuse: (id: string, message: string) => void,
): (packet: ServerPacket) => void {
  const outbound = connection.outbound as Outbound;
  const waiting = new Map<string, ServerPacket>();
  let bytes = 0;

  function append(packet: ServerPacket): void {
    if (
      packet.type !== 'PutImage' ||
      packet.image.format !== 'argb' ||
      connection.device.kind === 'tau'
    ) {
      return void outbound.append(packet);
    }
    try {
      outbound.append({ ...packet, image: argbToPng(packet.image) });
    } catch (error) {
      refuse(packet.id, messageOf(error));
    }
  }

  const state = {
    get hasChanges(): boolean {
      return waiting.size > 0;
    },
    write(): void {
      waiting.forEach(append);
      waiting.clear();
      bytes = 0;
    },
  };

  return (packet) => {
    if (!STATE.test(packet.type) || !('id' in packet)) return connection.send(packet);
    const key = `${packet.type};${packet.id}`;
    if (!waiting.has(key) && bytes > MAX_MERGED_BYTES) {
      outbound.seal();
      outbound.count();
    }
    bytes += sizeOf(packet) - sizeOf(waiting.get(key));
    waiting.delete(key); // to the back, so that the order among the survivors stays
    waiting.set(key, packet);
    outbound.merge(state);
  };
}
