import * as t from 'io-ts';
import { MAX_KEY_LENGTH } from './address';
import {
  type Check,
  checker,
  Compound,
  Count,
  Finite,
  Int32,
  matching,
  oneOf,
  packet,
  Point,
  shortList,
  stripper,
} from './codecs';

const id = t.string;
const transfer = matching<string>(
  'a name of at most 64 characters',
  (u) => typeof u === 'string' && u.length <= 64,
);
const key = matching<string>(
  `a key of at most ${MAX_KEY_LENGTH} characters`,
  (u) => typeof u === 'string' && u.length <= MAX_KEY_LENGTH,
);
const Digits = matching<string>('digits', (u) => typeof u === 'string' && /^-?\d+$/.test(u));

export const DeviceInfo = t.intersection([
  packet('ClientDeviceInfo', {
    width: Count,
    height: Count,
    deviceId: t.string,
    version: Count,
    sensors: shortList(t.string),
  }),
  t.partial({ features: shortList(t.string), language: t.string, timeZone: t.string }),
]);
export type DeviceInfo = t.TypeOf<typeof DeviceInfo>;

const Answers = t.union([
  packet('BoolValue', { id, value: t.boolean }),
  packet('IntValue', { id, value: Int32 }),
  packet('FloatPointValue', { id, value: Finite }),
  packet('TextValue', { id, value: t.string }),
  packet('PointValue', { id, value: Point }),
  packet('JsonValue', { id, value: Compound }),
]);

/** A browser numbers what its user changes, so that the server can say which change it has seen. */
const numbered = t.partial({ edit: Count });

const Edits = t.intersection([
  t.union([
    packet('BoolValueInfoAutoUpdate', { id, value: t.boolean }),
    packet('IntValueInfoAutoUpdate', { id, value: Int32 }),
    packet('FloatPointValueInfoAutoUpdate', { id, value: Finite }),
    packet('TextValueInfoAutoUpdate', { id, value: t.string }),
    packet('PointValueInfoAutoUpdate', { id, value: Point }),
    // With `was`, a list that the user has changed names its change.
    t.intersection([
      packet('JsonValueInfoAutoUpdate', { id, value: Compound }),
      t.partial({ was: Compound }),
    ]),
  ]),
  numbered,
]);

export type ValuePacket = t.TypeOf<typeof Answers> | t.TypeOf<typeof Edits>;

const OtherPacket = t.union([
  DeviceInfo,
  packet('ButtonClick', { id }),
  packet('LayoutRefreshed', { id }),
  t.intersection([packet('LayoutSheetSwitched', { id }), t.partial({ key }), numbered]),
  packet('ServerRequestProcessingError', { id, message: t.string }),
  packet('ImageUpdated', { id }),
  packet('LayoutElementPositionInfo', { id, x: Finite, y: Finite, width: Finite, height: Finite }),
  packet('LayoutElementImgSizeInfo', { id, width: Finite, height: Finite }),
  packet('SensorsDataUpdate', { sensor: Count, timestamp: Digits, values: shortList(Finite) }),
  packet('HeartbeatResponse', {}),

  // Only in the JSON encoding, like the packets for a Point and for JSON.
  packet('Submit', { id }),
  packet('Dismiss', { id }),
  t.intersection([packet('Move', { id }), t.partial({ before: id })]),
  packet('Window', {
    id,
    start: Count,
    count: Count,
    first: Count,
    shift: Int32,
    keep: shortList(id),
  }),
  packet('Resize', { width: Count, height: Count }),
  packet('Message', { id, content: t.unknown, buffers: shortList(t.string) }),
  t.intersection([
    packet('Hold', { id, phase: oneOf(['down', 'still', 'up']) }),
    t.partial({ at: Count }),
  ]),
  packet('Answer', { id, yes: t.boolean }),
  packet('Acknowledge', { id }),
  packet('SensorError', { sensor: Count, reason: oneOf(['denied', 'missing']) }),
  packet('Upload', { id, transfer, name: t.string, mediaType: t.string, size: Count }),
  packet('UploadQueue', { id, hasFiles: t.boolean }),
  packet('TransferProgress', { transfer, bytes: Count }),
  packet('DownloadInDoubt', { transfer }),
  packet('CancelTransfer', { transfer }),
]);

/** What a client sends: a union tagged by `type`. `docs/protocol.md` lists the members. */
export type ClientPacket = ValuePacket | t.TypeOf<typeof OtherPacket>;
export type ClientPacketOf<T extends ClientPacket['type']> = Extract<ClientPacket, { type: T }>;

const AnyPacket = t.union([Answers, Edits, OtherPacket]);

export const checkClientPacket: Check<ClientPacket> = checker(AnyPacket);
export const stripClientPacket = stripper(AnyPacket);
