// Between RGBA in rows, which files and canvases use, and ARGB in columns, which TAU uses.
import { asView } from './bytes';
import { isSideways, turned } from './exif';
import type { ArgbImage, Orientation, Pixels } from './types';

/** Turns the pixels upright in the same pass, since they are being reordered anyway. */
export function toArgb(pixels: Pixels, orientation: Orientation): ArgbImage {
  const startsRight = [2, 3, 7, 8].includes(orientation);
  const startsBelow = [3, 4, 6, 7].includes(orientation);

  // Where the shown top left is stored, and how far one step right or down moves from there.
  const row = pixels.width * 4;
  const origin = (startsRight ? row - 4 : 0) + (startsBelow ? pixels.data.length - row : 0);
  const alongRow = startsRight ? -4 : 4;
  const alongColumn = startsBelow ? -row : row;
  const [right, down] = isSideways(orientation) ? [alongColumn, alongRow] : [alongRow, alongColumn];

  const { width, height } = turned(pixels, orientation);
  const data = new Uint8Array(pixels.data.length);
  const from = asView(pixels.data);
  const to = asView(data);
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) {
      const rgba = from.getInt32(origin + x * right + y * down);
      to.setInt32((x * height + y) * 4, (rgba << 24) | (rgba >>> 8));
    }
  }
  return { format: 'argb', width, height, data };
}

export function fromArgb(image: ArgbImage): Pixels {
  const { width, height } = image;
  const data = new Uint8Array(image.data.length);
  const from = asView(image.data);
  const to = asView(data);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const argb = from.getInt32((x * height + y) * 4);
      to.setInt32((y * width + x) * 4, (argb << 8) | (argb >>> 24));
    }
  }
  return { width, height, data };
}
