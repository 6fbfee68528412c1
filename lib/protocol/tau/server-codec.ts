// `Type` LF `id` LF `data` LF `CommandEnd` LF.
import { badPacket, type Decoded, unknownPacket } from '../codecs';
import { messageOf, quote, TauError } from '../errors';
import { checkServerPacket, type Image, type ServerPacket } from '../server-packets';
import { joinBytes, utf8 } from './bytes';
import { readLayout } from './read-layout';
import {
  escapeNote,
  escapeText,
  legalId,
  notInTau,
  readBoolean,
  readNumber,
  readValue,
  unescapeNote,
  unescapeText,
} from './text';
import { writeLayout } from './write-layout';

export const TERMINATOR = '\nCommandEnd\n';

/** The start of a packet whose data is raw pixels, which must be read by length. */
export const ARGB_HEADER = /^PutImage\n[^\n]*\nARGB\n(\d+)x(\d+)\n/;

const encoder = new TextEncoder();

function writeSvg(id: string, image: Image): string {
  if (image.format !== 'svg') throw notInTau(`a ${image.format} file`);
  if (!image.text.includes('CommandEnd')) return `SVG\n${image.text}`;
  throw new TauError('bad-picture', `The SVG ${quote(id)} holds "CommandEnd"; remove that word.`);
}

function writeData(packet: ServerPacket): string {
  switch (packet.type) {
    case 'SetNote':
      return escapeNote(packet.note);
    case 'SetTextValue':
      return escapeText(packet.value);
    case 'SetBoolValue':
    case 'SetIntValue':
    case 'SetFloatPointValue':
      return String(packet.value);
    case 'SetEnabled':
      return String(packet.enabled);
    case 'LayoutUpdate':
      return writeLayout(packet.layout);
    case 'PutImage':
      return writeSvg(packet.id, packet.image);
    case 'SetImageRefForElem':
      return legalId(packet.image);
    case 'SubscribeToSensor':
      return `${packet.sensor}\n${packet.intervalMs}`;
    case 'UnsubscribeFromSensor':
      return String(packet.sensor);
    case 'GetValue':
    case 'SwitchLayoutSheet':
    case 'ClearImageRefForElem':
    case 'AddLayoutImageRef':
    case 'ClearLayoutImageRef':
    case 'GetLayoutElemPosition':
    case 'Heartbeat':
      return '';
    default:
      throw notInTau(packet.type);
  }
}

/** Writes one packet: as text, unless it holds raw pixels. Throws if TAU cannot carry it. */
export function encodeServerPacket(packet: ServerPacket): string | Uint8Array {
  const head = `${packet.type}\n${'id' in packet ? legalId(packet.id) : ''}\n`;
  if (packet.type !== 'PutImage' || packet.image.format !== 'argb') {
    return head + writeData(packet) + TERMINATOR;
  }
  const { width, height, data } = packet.image;
  if (data.length !== width * height * 4) {
    const size = `${width}x${height} pixels need ${width * height * 4} bytes, not ${data.length}`;
    throw new TauError('bad-picture', `In the picture ${quote(packet.id)}, ${size}.`);
  }
  const header = encoder.encode(`${head}ARGB\n${width}x${height}\n`);
  return joinBytes([header, data, encoder.encode(TERMINATOR)]);
}

function readPacket(type: string, id: string, data: string): object | undefined {
  switch (type) {
    case 'LayoutUpdate':
      return { type, layout: readLayout(data) };
    case 'SetNote':
      return { type, id, note: unescapeNote(data) };
    case 'SetTextValue':
      return { type, id, value: unescapeText(data) };
    case 'SetBoolValue':
    case 'SetIntValue':
    case 'SetFloatPointValue':
      return { type, id, value: readValue(type, data) };
    case 'SetEnabled':
      return { type, id, enabled: readBoolean(data) };
    case 'PutImage':
      if (!data.startsWith('SVG\n')) throw new Error('the picture is neither SVG nor ARGB');
      return { type, id, image: { format: 'svg', text: data.slice('SVG\n'.length) } };
    case 'SetImageRefForElem':
      return { type, id, image: data };
    case 'SubscribeToSensor': {
      const [sensor, intervalMs] = data.split('\n').map((line) => readNumber(line));
      return { type, sensor, intervalMs };
    }
    case 'UnsubscribeFromSensor':
      return { type, sensor: readNumber(data) };
    case 'GetValue':
    case 'SwitchLayoutSheet':
    case 'ClearImageRefForElem':
    case 'AddLayoutImageRef':
    case 'ClearLayoutImageRef':
    case 'GetLayoutElemPosition':
      return { type, id };
    case 'Heartbeat':
      return { type };
    default:
      return undefined;
  }
}

/** One packet as the framer found it: its text, then any raw pixels, without the terminator. */
export interface RawServerPacket {
  readonly text: Uint8Array;
  readonly pixels?: Uint8Array;
}

export function decodeServerPacket({ text, pixels }: RawServerPacket): Decoded<ServerPacket> {
  const source = utf8(text);
  const [, type = '', id = '', data = ''] = /^([^\n]*)\n?([^\n]*)\n?(.*)$/s.exec(source) ?? [];
  if (pixels) {
    const [width = 0, height = 0] = ARGB_HEADER.exec(source)?.slice(1).map(Number) ?? [];
    return pixels.length === width * height * 4
      ? checkServerPacket({ type, id, image: { format: 'argb', width, height, data: pixels } })
      : badPacket(`the picture ${quote(id)} does not hold ${width}x${height} pixels`);
  }
  try {
    const candidate = readPacket(type, id, data);
    return candidate ? checkServerPacket(candidate) : unknownPacket(type);
  } catch (error) {
    return badPacket(`in ${quote(type)}, ${messageOf(error)}`);
  }
}
