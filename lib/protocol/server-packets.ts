import * as t from 'io-ts';
import {
  type Check,
  checker,
  Compound,
  Count,
  Finite,
  Int32,
  LinePoint,
  matching,
  oneOf,
  packet,
  Point,
} from './codecs';
import { LayoutNode, LayoutTree } from './nodes';
import { RowPlaces } from './nodes/containers';
import { TONES } from './values';

const id = t.string;
const transfer = t.string;
const Bytes = matching<Uint8Array>(
  'bytes',
  (input) => Object.prototype.toString.call(input) === '[object Uint8Array]',
);
const PropName = matching<string>(
  'the name of a prop',
  (input) => typeof input === 'string' && /^(?!(id|kind|children|pages)$)[a-zA-Z]+$/.test(input),
);

const Image = t.union([
  t.type({ format: t.literal('svg'), text: t.string }),
  // A, R, G and B for each pixel, column by column from the top left.
  t.type({ format: t.literal('argb'), width: Count, height: Count, data: Bytes }),
  // Only in the JSON encoding.
  t.type({ format: oneOf(['png', 'jpeg', 'gif', 'webp', 'avif']), base64: t.string }),
]);
/** A picture as it travels. */
export type Image = t.TypeOf<typeof Image>;

/** The last of the client's edits that the server had seen when it made this packet. */
const acknowledging = t.partial({ edit: Count });

const SetValuePacket = t.intersection([
  t.union([
    packet('SetBoolValue', { id, value: t.boolean }),
    packet('SetIntValue', { id, value: Int32 }),
    packet('SetFloatPointValue', { id, value: Finite }),
    packet('SetTextValue', { id, value: t.string }),
    packet('SetPointValue', { id, value: Point }),
    packet('SetJsonValue', { id, value: Compound }),
  ]),
  acknowledging,
]);
export type SetValuePacket = t.TypeOf<typeof SetValuePacket>;

/** Children that a client has already: where they start, and how many they are. */
const Run = t.tuple([Count, Count]);
export type Run = t.TypeOf<typeof Run>;

/** A change to a chart's line: from the index `at`, `drop` points make way for `items`. */
const Splice = t.type({ at: Count, drop: Count, items: t.array(LinePoint) });

/** An alarm that waits to be acknowledged. Its `id` is that of one raising. */
const ShownAlarm = t.intersection([
  t.type({ id, name: t.string, note: t.string, time: Finite, cleared: t.boolean }),
  t.partial({ address: t.string }),
]);
export type ShownAlarm = t.TypeOf<typeof ShownAlarm>;

const OtherPacket = t.union([
  t.intersection([packet('LayoutUpdate', { layout: LayoutTree }), acknowledging]),
  packet('SetNote', { id, note: t.string }),
  packet('GetValue', { id }),
  packet('SetEnabled', { id, enabled: t.boolean }),
  t.intersection([packet('SwitchLayoutSheet', { id }), t.partial({ key: t.string })]),
  packet('PutImage', { id, image: Image }),
  packet('SetImageRefForElem', { id, image: t.string }),
  packet('ClearImageRefForElem', { id }),
  packet('AddLayoutImageRef', { id }),
  packet('ClearLayoutImageRef', { id }),
  packet('GetLayoutElemPosition', { id }),
  packet('SubscribeToSensor', { sensor: Count, intervalMs: Count }),
  packet('UnsubscribeFromSensor', { sensor: Count }),
  packet('Heartbeat', {}),

  // Only in the JSON encoding, like SetPointValue and SetJsonValue.
  packet('SetProperty', { id, name: PropName, value: t.unknown }),
  t.intersection([packet('Append', { id, items: t.UnknownArray }), t.partial({ drop: Count })]),
  t.intersection([packet('Splice', { id, splices: t.array(Splice) }), t.partial({ move: Finite })]),
  t.intersection([
    packet('SetChildren', { id, children: t.array(t.union([Run, LayoutNode])) }),
    t.partial({ window: RowPlaces }),
  ]),
  packet('Message', { id, content: t.unknown, buffers: t.array(t.string) }),
  packet('ActsSeen', { edit: Count }),
  t.intersection([
    packet('ActFailed', { id, why: oneOf(['late', 'changed', 'refused', 'error']) }),
    t.partial({ edit: Count }),
  ]),
  packet('Toast', { note: t.string, tone: oneOf(TONES), durationMs: Count }),
  packet('Confirm', { id, note: t.string, yes: t.string, no: t.string, tone: oneOf(TONES) }),
  packet('WithdrawConfirm', { id }),
  packet('Notify', { id, title: t.string, body: t.string }),
  packet('Alarms', { alarms: t.array(ShownAlarm) }),
  packet('Vibrate', { pattern: t.readonlyArray(Count) }),
  packet('KeepAwake', { on: t.boolean }),
  packet('UploadTicket', { transfer, ticket: t.string }),
  t.intersection([
    packet('Download', { transfer, name: t.string }),
    t.partial({ ticket: t.string, size: Count }),
  ]),
  packet('TransferProgress', { transfer, bytes: Count }),
  t.intersection([packet('TransferEnded', { transfer }), t.partial({ failure: t.string })]),
]);

/** What a server sends: a union tagged by `type`. `docs/protocol.md` lists the members. */
export type ServerPacket = SetValuePacket | t.TypeOf<typeof OtherPacket>;
export type ServerPacketOf<T extends ServerPacket['type']> = Extract<ServerPacket, { type: T }>;

export const checkServerPacket: Check<ServerPacket> = checker(
  t.union([SetValuePacket, OtherPacket]),
);
