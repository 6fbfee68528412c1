import { inflateSync } from 'node:zlib';
import { messageOf } from '../protocol/errors';
import { fileForBrowser } from './as-is';
import { readOrientation } from './exif';
import { pngJs } from './libraries';
import { walkPng, type Png, type PngHeader } from './png-chunks';
import type { Forms, Pixels } from './types';

/** The first column and row of a pass over the picture, and its steps across and down. */
type Pass = readonly [left: number, top: number, across: number, down: number];

const ONE_PASS: Pass[] = [[0, 0, 1, 1]];
const ADAM7: Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function inflatedSize({ width, height, bitsPerPixel, isInterlaced }: PngHeader): number {
  let size = 0;
  for (const [left, top, across, down] of isInterlaced ? ADAM7 : ONE_PASS) {
    const columns = Math.ceil((width - left) / across);
    const rows = Math.ceil((height - top) / down);
    if (columns > 0) size += rows * (1 + Math.ceil((columns * bitsPerPixel) / 8));
  }
  return size;
}

/**
 * Worth inflating twice: pngjs inflates an interlaced file without any bound, and fills out the
 * missing pixels of any other with uninitialised memory.
 */
function checkInflatedSize(png: Png): void {
  const size = inflatedSize(png);
  try {
    if (inflateSync(Buffer.concat(png.compressed), { maxOutputLength: size }).length === size)
      return;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
  }
  throw new Error(`its data does not match its size of ${png.width}x${png.height}`);
}

export function decodePng(file: Buffer): Pixels {
  const png = walkPng(file);
  try {
    checkInflatedSize(png);
    // Unlike a browser, pngjs refuses bytes after the last chunk.
    return pngJs().PNG.sync.read(file.subarray(0, png.end), { checkCRC: false });
  } catch (cause) {
    throw new Error(`the PNG is damaged: ${messageOf(cause)}`, { cause });
  }
}

export function pngForms(file: Buffer): Forms {
  const { width, height, exif } = walkPng(file);
  return {
    ...fileForBrowser('png', file),
    raster: { format: 'png', width, height, orientation: readOrientation(exif), data: file },
  };
}
