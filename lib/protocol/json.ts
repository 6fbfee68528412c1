// The JSON encoding. A packet is its own JSON, except that raw pixels become base64.
// The page imports this, so it stays free of io-ts.
import type { ServerPacket } from './server-packets';
import { isSetValue } from './value-packets';

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(binary);
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** `edit` is the last of the client's edits that has arrived. */
export function encodeJson(packet: ServerPacket, edit: number): string {
  if (isSetValue(packet) || packet.type === 'LayoutUpdate')
    return JSON.stringify({ ...packet, edit });
  if (packet.type !== 'PutImage' || packet.image.format !== 'argb') return JSON.stringify(packet);
  const data = toBase64(packet.image.data);
  return JSON.stringify({ ...packet, image: { ...packet.image, data } });
}

/** Turns parsed JSON back into a packet, in place. Clients trust their server, so none is checked. */
export function reviveJson(packet: ServerPacket): ServerPacket {
  if (packet.type === 'PutImage' && packet.image.format === 'argb') {
    packet.image.data = fromBase64(String(packet.image.data));
  }
  return packet;
}
