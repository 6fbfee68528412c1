import { quote } from '../protocol/errors';
import type { Pixels } from './types';

const MAX_SIDE = 4096;
export const MAX_PIXELS = MAX_SIDE * MAX_SIDE;

/** Room for the most pixels allowed, at 16 bits a channel and not compressed at all. */
const MAX_FILE_MIB = 160;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_MIB * 2 ** 20) throw new Error(`it is larger than ${MAX_FILE_MIB} MiB`);
}

export function checkSize(width: number, height: number): void {
  const size = `${quote(width)}x${quote(height)}`;
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new Error(`its size is ${size}, but width and height must be whole numbers above 0`);
  }
  if (width * height > MAX_PIXELS) {
    const limit = `16 megapixels (${MAX_SIDE}x${MAX_SIDE})`;
    throw new Error(`its size is ${size}, which is past the limit of ${limit}; scale it down`);
  }
}

export function checkPixels({ width, height, data }: Pixels): void {
  checkSize(width, height);
  const needed = width * height * 4;
  if (data.length !== needed) {
    throw new Error(`${width}x${height} pixels need ${needed} bytes, not ${data.length}`);
  }
}

export const base64Length = (bytes: number): number => Math.ceil(bytes / 3) * 4;
