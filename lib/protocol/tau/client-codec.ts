// `Type;id;data`, then NUL.
import { checkClientPacket, type ClientPacket } from '../client-packets';
import { type Decoded, unknownPacket } from '../codecs';
import { legalId, notInTau, readNumber, readValue } from './text';

const SENSOR = 'sensor:';
const words = (data: string): string[] => data.trim().split(/\s+/);

function readDeviceInfo(data: string): object {
  const lines = data.split(/\r?\n/);
  const [width, height, deviceId, version] = words(data);
  return {
    width: readNumber(width),
    height: readNumber(height),
    deviceId,
    version: readNumber(version),
    sensors: lines.filter((l) => l.startsWith(SENSOR)).map((l) => l.slice(SENSOR.length)),
  };
}

function readPacket(type: string, id: string, data: string): object | undefined {
  switch (type) {
    case 'ButtonClick':
    case 'LayoutRefreshed':
    case 'LayoutSheetSwitched':
    case 'ImageUpdated':
      return { type, id };
    case 'HeartbeatResponse':
      return { type };
    case 'ClientDeviceInfo':
      return { type, ...readDeviceInfo(data) };
    case 'ServerRequestProcessingError':
      return { type, id, message: data };
    case 'LayoutElementPositionInfo': {
      const [x, y, width, height] = words(data).map((word) => readNumber(word));
      return { type, id, x, y, width, height };
    }
    case 'LayoutElementImgSizeInfo': {
      const [width, height] = words(data).map((word) => readNumber(word));
      return { type, id, width, height };
    }
    case 'SensorsDataUpdate': {
      const [sensor, timestamp, ...values] = words(data);
      return {
        type,
        sensor: readNumber(sensor),
        timestamp,
        values: values.map((v) => readNumber(v)),
      };
    }
    default:
      return /^(Bool|Int|FloatPoint|Text)Value(InfoAutoUpdate)?$/.test(type)
        ? { type, id, value: readValue(type, data) }
        : undefined;
  }
}

/** Reads one packet, given without its NUL. */
export function decodeClientPacket(text: string): Decoded<ClientPacket> {
  const endOfField = (from: number): number => {
    const at = text.indexOf(';', from);
    return at < 0 ? text.length : at;
  };
  const typeEnd = endOfField(0);
  const idEnd = endOfField(typeEnd + 1);
  const type = text.slice(0, typeEnd);
  const candidate = readPacket(type, text.slice(typeEnd + 1, idEnd), text.slice(idEnd + 1));
  return candidate ? checkClientPacket(candidate) : unknownPacket(type);
}

function writeData(packet: ClientPacket): string {
  switch (packet.type) {
    case 'ClientDeviceInfo': {
      const { width, height, deviceId, version, sensors } = packet;
      const lines = sensors.map((name) => `${SENSOR}${name.replace(/[\r\n]/g, ' ')}\n`).join('');
      return `${width} ${height} ${deviceId.replace(/\s/g, '_') || '_'} ${version}\n${lines}`;
    }
    case 'ServerRequestProcessingError':
      return packet.message;
    case 'LayoutElementPositionInfo':
      return `${packet.x} ${packet.y} ${packet.width} ${packet.height}`;
    case 'LayoutElementImgSizeInfo':
      return `${packet.width} ${packet.height}`;
    case 'SensorsDataUpdate':
      return [packet.sensor, packet.timestamp, ...packet.values].join('\n');
    default:
      return 'value' in packet && typeof packet.value !== 'object' ? String(packet.value) : '';
  }
}

/** Whether TAU has such a packet. It has those that can be read. */
export const isInTau = ({ type }: ClientPacket): boolean => readPacket(type, '', '') !== undefined;

/** Writes one packet, NUL and all. Throws if TAU has no such packet. */
export function encodeClientPacket(packet: ClientPacket): string {
  if (!isInTau(packet)) throw notInTau(packet.type);
  const id = 'id' in packet ? legalId(packet.id) : '';
  return `${packet.type};${id};${writeData(packet).replaceAll('\0', '')}\0`;
}
