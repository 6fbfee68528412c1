import { quote } from '../protocol/errors';
import type { Pixels, Size } from './types';

/** The limit on a file, which a browser decodes, is this many pixels squared. */
const FILE_SIDE = 8192;
/** The same for pixels that are not compressed, from the program or on their way to TAU. */
const RAW_SIDE = 4096;

/** Room for 16 megapixels at 16 bits a channel, not compressed at all. */
const MAX_FILE_MIB = 160;

export const pixelsIn = ({ width, height }: Size): number => width * height;

export const MAX_RAW_PIXELS = RAW_SIDE ** 2;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_MIB * 2 ** 20) throw new Error(`it is larger than ${MAX_FILE_MIB} MiB`);
}

export function checkSize(width: number, height: number, maxSide = FILE_SIDE): void {
  const size = `${quote(width)}x${quote(height)}`;
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new Error(`its size is ${size}, but width and height must be whole numbers above 0`);
  }
  if (width * height > maxSide ** 2) {
    const limit = `${maxSide ** 2 / 2 ** 20} megapixels (${maxSide}x${maxSide})`;
    throw new Error(`its size is ${size}, which is past the limit of ${limit}; scale it down`);
  }
}

export function checkPixels({ width, height, data }: Pixels): void {
  checkSize(width, height, RAW_SIDE);
  const needed = width * height * 4;
  if (data.length !== needed) {
    throw new Error(`${width}x${height} pixels need ${needed} bytes, not ${data.length}`);
  }
}

/** The size at which a picture goes to a TAU client. A side of 0 is one that the client left open. */
export function fit(picture: Size, screen: Size): Size {
  const scale = Math.min(
    1,
    (screen.width || Infinity) / picture.width,
    (screen.height || Infinity) / picture.height,
  );
  const most = Math.sqrt(MAX_RAW_PIXELS / pixelsIn(picture));
  const scaled = (side: number): number =>
    Math.max(1, Math.min(Math.round(side * scale), Math.floor(side * most)));
  return { width: scaled(picture.width), height: scaled(picture.height) };
}

export const base64Length = (bytes: number): number => Math.ceil(bytes / 3) * 4;
