import { wrapError } from '../protocol/errors';
import type { Image } from '../protocol/server-packets';
import { fromArgb } from './argb';
import { toPng } from './raw';
import { checkPixels } from './size';
import type { ArgbImage } from './types';

/** Makes a picture from a TAU server fit for a browser. Throws `bad-picture`. */
export function argbToPng(image: ArgbImage): Image {
  try {
    checkPixels(image);
  } catch (error) {
    throw wrapError('bad-picture', 'Cannot show the ARGB picture', error);
  }
  return toPng(fromArgb(image));
}
