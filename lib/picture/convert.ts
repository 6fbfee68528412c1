// From a stored picture to the pixels that a TAU client is sent. It runs on either thread.
import { toArgb } from './argb';
import { asBuffer } from './bytes';
import { turned } from './exif';
import { decodeJpeg } from './jpeg';
import { decodePng } from './png';
import { shrink } from './shrink';
import type { ArgbImage, Pixels, Raster, Size } from './types';

function decode(raster: Raster): Pixels {
  if (raster.format === 'raw') return raster;
  return (raster.format === 'png' ? decodePng : decodeJpeg)(asBuffer(raster.data));
}

/** `size` is that of the result, which is upright. */
export const convert = (raster: Raster, size: Size): ArgbImage =>
  toArgb(shrink(decode(raster), turned(size, raster.orientation)), raster.orientation);
