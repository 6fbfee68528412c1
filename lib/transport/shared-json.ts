// A shared subject makes the same packet for every client, so its JSON is made once.
import { encodeJson } from '../protocol/json';
import type { ServerPacket, ServerPacketOf } from '../protocol/server-packets';
import { isSameList } from '../protocol/values';

const MAX_IDS = 2000;
const MAX_LENGTH = 500;

/** The last change to each element. */
const last = new Map<string, { name: string | undefined; value: unknown; json: string }>();

/** The lines that were last added to a log, for the rest of the turn. */
let appended: { packet: ServerPacketOf<'Append'>; json: string } | undefined;

function encodeAppend(packet: ServerPacketOf<'Append'>): string {
  const { id, drop, items } = packet;
  const known = appended?.packet;
  if (appended && known?.id === id && known.drop === drop && isSameList(known.items, items))
    return appended.json;
  const json = JSON.stringify(packet);
  if (!items.every((item) => typeof item === 'string')) return json;
  if (!appended) queueMicrotask(() => (appended = undefined));
  appended = { packet: { ...packet, items: [...items] }, json };
  return json;
}

export function encodeShared(packet: ServerPacket, edit: number): string {
  if (packet.type === 'Append') return encodeAppend(packet);
  // Each act has one, and `JSON.stringify` would add about 0.3 µs to a click.
  if (packet.type === 'ActsSeen') return `{"type":"ActsSeen","edit":${packet.edit}}`;
  const isNote = packet.type === 'SetNote';
  if (!isNote && packet.type !== 'SetProperty') return encodeJson(packet, edit);
  const name = isNote ? undefined : packet.name;
  const value = isNote ? packet.note : packet.value;
  const known = last.get(packet.id);
  if (known && known.value === value && known.name === name) return known.json;
  const json = encodeJson(packet, edit);
  // An object may be changed in place, so being the same one proves nothing.
  if (json.length > MAX_LENGTH || typeof value === 'object') return json;
  if (last.size >= MAX_IDS) last.clear();
  last.set(packet.id, { name, value, json });
  return json;
}
