// A link with no socket. Packets still pass through a real encoding, in both directions.
import { isLeft } from 'fp-ts/Either';
import { type Chunk, type Link, type LinkEvent, READY } from '../connection/link';
import { checkClientPacket, type ClientPacket } from '../protocol/client-packets';
import type { Decoded } from '../protocol/codecs';
import { encodeJson, reviveJson } from '../protocol/json';
import type { ServerPacket } from '../protocol/server-packets';
import { decodeClientPacket, encodeClientPacket } from '../protocol/tau/client-codec';
import { serverFramer } from '../protocol/tau/framing';
import { encodeServerPacket } from '../protocol/tau/server-codec';
import { Unicast } from '../streams/unicast';

export interface MemoryLink extends Link {
  /** Takes a packet from the client. It arrives once the present call has returned, as off a wire. */
  send(packet: ClientPacket): void;
}

export function createMemoryLink(
  kind: Link['kind'],
  deliver: (packet: ServerPacket) => void,
): MemoryLink {
  const event$ = new Unicast<LinkEvent>();
  const frame = serverFramer(Infinity, (decoded) => {
    if (isLeft(decoded)) event$.next({ type: 'fault', error: decoded.left });
    else deliver(decoded.right);
  });
  let edit = 0;

  function read(chunk: Chunk): void {
    if (kind === 'tau') frame(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    else deliver(reviveJson(JSON.parse(String(chunk)) as ServerPacket));
  }

  function arrive(decoded: Decoded<ClientPacket>): void {
    if (isLeft(decoded)) return event$.next({ type: 'fault', error: decoded.left });
    if ('edit' in decoded.right) edit = decoded.right.edit ?? edit;
    event$.next(decoded.right);
  }

  return {
    kind,
    remoteAddress: undefined,
    event$,
    encode: (packet) => (kind === 'tau' ? encodeServerPacket(packet) : encodeJson(packet, edit)),
    write(batch) {
      batch.forEach(read);
      return READY;
    },
    end(_, last) {
      event$.end();
      last.forEach(read);
    },
    send(packet) {
      const decoded =
        kind === 'tau'
          ? decodeClientPacket(encodeClientPacket(packet).slice(0, -1))
          : checkClientPacket(JSON.parse(JSON.stringify(packet)));
      void Promise.resolve(decoded).then(arrive);
    },
  };
}
