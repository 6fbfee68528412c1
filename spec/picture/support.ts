import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { expect } from 'chai';
import { TauError } from '../../lib/protocol/errors';

export const SCREEN = { width: 1080, height: 1920 };

export const fixturePath = (name) => join(__dirname, '../fixtures/pictures', name);
export const fixture = (name) => readFileSync(fixturePath(name));

export function expectBadPicture(action, ...phrases) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).to.be.instanceOf(TauError).and.include({ code: 'bad-picture' });
  for (const phrase of phrases) expect(thrown.message).to.include(phrase);
  return thrown;
}

export const grid = (width, height, cell) =>
  Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => cell(x, y)));

/** An `argb` image as rows of [r, g, b, a]. */
export const rowsOf = ({ width, height, data }) =>
  grid(width, height, (x, y) => {
    const [a, r, g, b] = data.subarray((x * height + y) * 4);
    return [r, g, b, a];
  });

// The patterns that fixtures/pictures/make.sh draws.
export const colour = (x, y) => [x * 20, y * 40, (x + y) * 10];
export const alpha = (x, y) => 255 - x * 15 - y;
export const level = (x, y, bits) => (((x + 3 * y) % 2 ** bits) * 255) / (2 ** bits - 1);
export const TILES = {
  R: [255, 0, 0],
  G: [0, 255, 0],
  B: [0, 0, 255],
  Y: [255, 255, 0],
  K: [0, 0, 0],
  W: [255, 255, 255],
};
export const tile = (x, y) => TILES[['RGB', 'YKW'][y >> 4][x >> 4]];

export function pngChunk(type, body = Buffer.alloc(0)) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(body.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export function pngHeader(width, height, { depth = 8, type = 6, interlace = 0 } = {}) {
  const body = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, type, 0, 0, interlace]);
  body.writeUInt32BE(width, 0);
  body.writeUInt32BE(height, 4);
  return pngChunk('IHDR', body);
}

export const pngData = (bytes) => pngChunk('IDAT', deflateSync(Buffer.from(bytes)));

export const pngOf = (...chunks) =>
  Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks, pngChunk('IEND')]);

export function jpegSegment(marker, body) {
  const head = Buffer.from([0xff, marker, 0, 0]);
  head.writeUInt16BE(body.length + 2, 2);
  return Buffer.concat([head, body]);
}

export const markerAt = (file, marker) => file.indexOf(Buffer.from([0xff, marker]));

export const insert = (file, at, ...pieces) =>
  Buffer.concat([file.subarray(0, at), ...pieces, file.subarray(at)]);

/** EXIF data with two tags: a camera's make, then the orientation. */
export function exif(orientation, order = 'MM') {
  const short = (value) => (order === 'MM' ? [value >> 8, value] : [value, value >> 8]);
  const long = (value) => (order === 'MM' ? [0, 0, ...short(value)] : [...short(value), 0, 0]);
  const header = [...Buffer.from(order), short(42), long(8), short(2)];
  const make = [short(0x010f), short(2), long(4), ...Buffer.from('Cam\0')];
  const turn = [short(0x0112), short(3), long(1), short(orientation), 0, 0];
  return Buffer.from([header, make, turn, long(0)].flat(2));
}

export const exifSegment = (data) =>
  jpegSegment(0xe1, Buffer.from([...Buffer.from('Exif\0\0'), ...data]));
