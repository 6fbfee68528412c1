import { asView } from './bytes';
import type { Orientation, Size } from './types';

export const UPRIGHT = 1;

const LITTLE_ENDIAN = 0x49492a00;
const BIG_ENDIAN = 0x4d4d002a;
const ORIENTATION_TAG = 0x0112;
const SHORT = 3;
const ENTRY_BYTES = 12;

const isOrientation = (value: number): value is Orientation => value >= 1 && value <= 8;

export const isSideways = (orientation: Orientation): boolean => orientation >= 5;

/** The size as it is shown, from the size as it is stored, or the other way round. */
export const turned = ({ width, height }: Size, orientation: Orientation): Size =>
  isSideways(orientation) ? { width: height, height: width } : { width, height };

/** Reads EXIF data from its TIFF header on. As in a browser, broken data means upright. */
export function readOrientation(exif: Uint8Array | undefined): Orientation {
  if (!exif || exif.length < 8) return UPRIGHT;
  const view = asView(exif);
  const isLittle = view.getUint32(0) === LITTLE_ENDIAN;
  if (!isLittle && view.getUint32(0) !== BIG_ENDIAN) return UPRIGHT;
  const short = (at: number): number => view.getUint16(at, isLittle);
  const long = (at: number): number => view.getUint32(at, isLittle);

  const first = long(4) + 2;
  if (first > exif.length) return UPRIGHT;
  const end = Math.min(exif.length, first + short(first - 2) * ENTRY_BYTES);
  for (let at = first; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (short(at) !== ORIENTATION_TAG || short(at + 2) !== SHORT || long(at + 4) !== 1) continue;
    const value = short(at + 8);
    if (isOrientation(value)) return value;
  }
  return UPRIGHT;
}
