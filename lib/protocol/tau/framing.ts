// Finds packets in a stream of bytes, however it was cut, looking at each byte once.
import type { ClientPacket } from '../client-packets';
import type { Decoded } from '../codecs';
import type { ServerPacket } from '../server-packets';
import { gather, nothingGathered, take, utf8 } from './bytes';
import { decodeClientPacket } from './client-codec';
import { ARGB_HEADER, decodeServerPacket, TERMINATOR } from './server-codec';

/** Takes the next bytes. False means that a packet is past the limit and the stream is lost. */
export type Framer = (chunk: Uint8Array) => boolean;

/** Reads what a client sends. The limit is asked anew for each packet, as pairing raises it. */
export function clientFramer(
  maxBytes: () => number,
  emit: (packet: Decoded<ClientPacket>) => void,
): Framer {
  const partial = nothingGathered();
  return (chunk) => {
    for (let start = 0; start < chunk.length;) {
      const nul = chunk.indexOf(0, start);
      const end = nul < 0 ? chunk.length : nul;
      if (partial.length + end - start > maxBytes()) return false;
      const piece = chunk.subarray(start, end);
      const isWhole = nul >= 0 && partial.length === 0;
      if (!isWhole) gather(partial, piece);
      if (nul >= 0) emit(decodeClientPacket(utf8(isWhole ? piece : take(partial))));
      start = end + 1;
    }
    return true;
  };
}

const LF = 10;
const END = new TextEncoder().encode(TERMINATOR);
const ARGB_HEADER_LINES = 4;

/** Reads what a server sends. */
export function serverFramer(
  maxBytes: number,
  emit: (packet: Decoded<ServerPacket>) => void,
): Framer {
  const partial = nothingGathered();
  let lines = 0;
  let pixelsStart = 0;
  let pixelsEnd = 0;

  function endLine(): void {
    const { bytes, length } = partial;
    const end = length - END.length;
    if (end >= pixelsEnd && END.every((byte, at) => bytes[end + at] === byte)) {
      const body = take(partial).subarray(0, end);
      const raw = pixelsStart
        ? { text: body.subarray(0, pixelsStart), pixels: body.subarray(pixelsStart) }
        : { text: body };
      lines = pixelsStart = pixelsEnd = 0;
      emit(decodeServerPacket(raw));
    } else if (++lines === ARGB_HEADER_LINES) {
      const header = ARGB_HEADER.exec(utf8(bytes.subarray(0, length)));
      if (!header) return;
      pixelsStart = length;
      pixelsEnd = length + (Number(header[1]) * Number(header[2]) * 4 || 0);
    }
  }

  return (chunk) => {
    for (let start = 0; start < chunk.length;) {
      const lf = chunk.indexOf(LF, start + Math.max(0, pixelsEnd - partial.length));
      const end = lf < 0 ? chunk.length : lf + 1;
      if (partial.length + end - start > maxBytes) return false;
      gather(partial, chunk.subarray(start, end));
      if (lf >= 0) endLine();
      if (pixelsEnd > maxBytes) return false;
      start = end;
    }
    return true;
  };
}
