// All that can be learned about a PNG without inflating it.
import { crc32 } from 'node:zlib';
import { quote } from '../protocol/errors';
import { checkSize } from './size';

export interface PngHeader {
  readonly width: number;
  readonly height: number;
  readonly bitsPerPixel: number;
  readonly hasPalette: boolean;
  readonly isInterlaced: boolean;
}

export interface Png extends PngHeader {
  /** The bodies of the IDAT chunks. */
  readonly compressed: readonly Buffer[];
  readonly exif: Buffer | undefined;
  /** Where the IEND chunk ends. */
  readonly end: number;
}

interface Chunk {
  readonly type: string;
  readonly body: Buffer;
  readonly end: number;
}

const SIGNATURE_BYTES = 8;
const PALETTE = 3;
const COLOUR_TYPES: Partial<Record<number, { channels: number; depths: number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [PALETTE]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};

function readChunk(file: Buffer, at: number): Chunk {
  const end = at + 12 + (at + 4 <= file.length ? file.readUInt32BE(at) : 0);
  if (end > file.length) throw new Error('the PNG is cut short');
  const type = file.toString('latin1', at + 4, at + 8);
  if (crc32(file.subarray(at + 4, end - 4)) !== file.readUInt32BE(end - 4)) {
    throw new Error(`the PNG is damaged: its ${quote(type)} chunk fails its checksum`);
  }
  return { type, body: file.subarray(at + 8, end - 4), end };
}

function readHeader({ type, body }: Chunk): PngHeader {
  if (type !== 'IHDR' || body.length !== 13) throw new Error('the PNG has no header');
  const width = body.readUInt32BE(0);
  const height = body.readUInt32BE(4);
  checkSize(width, height);
  const depth = body.readUInt8(8);
  const colourType = body.readUInt8(9);
  const interlace = body.readUInt8(12);
  const colours = COLOUR_TYPES[colourType];
  if (!colours?.depths.includes(depth) || body.readUInt16BE(10) !== 0 || interlace > 1) {
    throw new Error('the PNG has an invalid header');
  }
  return {
    width,
    height,
    bitsPerPixel: colours.channels * depth,
    hasPalette: colourType === PALETTE,
    isInterlaced: interlace === 1,
  };
}

/** A chunk whose name starts with a capital cannot be skipped. */
const isCritical = (type: string): boolean => (type.charCodeAt(0) & 0x20) === 0;

export function walkPng(file: Buffer): Png {
  let chunk = readChunk(file, SIGNATURE_BYTES);
  const header = readHeader(chunk);
  const compressed: Buffer[] = [];
  let needsPalette = header.hasPalette;
  let exif: Buffer | undefined;

  while ((chunk = readChunk(file, chunk.end)).type !== 'IEND') {
    const { type, body } = chunk;
    if (type === 'IDAT') {
      if (needsPalette) throw new Error('the PNG has no palette');
      compressed.push(body);
    } else if (type === 'PLTE') {
      needsPalette = false;
    } else if (type === 'eXIf') {
      // Browsers lay a picture out before its pixels arrive, and ignore what follows them.
      if (compressed.length === 0) exif ??= body;
    } else if (isCritical(type)) {
      // This includes a second IHDR, whose unchecked size pngjs would take over the first.
      throw new Error(`the PNG has an unexpected ${quote(type)} chunk`);
    }
  }
  if (compressed.length === 0) throw new Error('the PNG has no pixels');
  return { ...header, compressed, exif, end: chunk.end };
}
