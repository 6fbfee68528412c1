// A history as a store holds it:
//
//   { "version": 1, "takenAt": UNIX_MS, "readings": BASE64 }
//
// `readings` is a zlib stream, whose checksum shows damage, of little-endian doubles. The first
// half are the times, each as its distance from the one before. The second half are the values.
import { deflateSync, inflateSync } from 'node:zlib';
import * as t from 'io-ts';
import { isFiniteNumber, isRecord } from '../layout/rules';
import { messageOf } from '../protocol/errors';
import type { Snapshot } from './recording';

const VERSION = 1;
const MAX_BYTES = 16 * 2 ** 20;

interface Stored {
  readonly version: number;
  readonly takenAt: number;
  readonly readings: string;
}

function encode({ takenAt, times, values }: Snapshot): Stored {
  const bytes = Buffer.alloc(16 * times.length);
  times.forEach((time, at) => {
    bytes.writeDoubleLE(time - (times[at - 1] ?? 0), 8 * at);
    bytes.writeDoubleLE(values[at]!, 8 * (times.length + at));
  });
  return {
    version: VERSION,
    takenAt,
    readings: deflateSync(bytes, { level: 1 }).toString('base64'),
  };
}

/** Throws an error that says what is wrong. */
function decode(input: unknown): Snapshot {
  const { version, takenAt, readings } = isRecord(input) ? input : ({} as Partial<Stored>);
  if (isFiniteNumber(version) && version > VERSION)
    throw new Error(`its version is ${version}, which needs a newer rx-tau`);
  if (version !== VERSION || !isFiniteNumber(takenAt) || typeof readings !== 'string')
    throw new Error('it is something else');
  const bytes = inflateSync(Buffer.from(readings, 'base64'), { maxOutputLength: MAX_BYTES });
  const count = bytes.length / 16;
  if (!Number.isInteger(count)) throw new Error('it ends within a reading');
  const snapshot: Snapshot = { takenAt, times: [], values: [] };
  for (let at = 0, time = 0; at < count; at++) {
    const step = bytes.readDoubleLE(8 * at);
    if (!Number.isInteger(step) || (at > 0 && step < 0))
      throw new Error('its times are not in order');
    snapshot.times.push((time += step));
    snapshot.values.push(bytes.readDoubleLE(8 * (count + at)));
  }
  return snapshot;
}

export const StoredHistory = new t.Type<Snapshot, Stored>(
  'a history',
  (input): input is Snapshot => isRecord(input) && 'times' in input,
  (input, context) => {
    try {
      return t.success(decode(input));
    } catch (error) {
      return t.failure(input, context, `it is no history that can be read (${messageOf(error)})`);
    }
  },
  encode,
);
