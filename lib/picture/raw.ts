import { imageOfFile } from '../protocol/file-image';
import type { PNG } from 'pngjs';
import type { Image } from '../protocol/server-packets';
import { asBuffer } from './bytes';
import { UPRIGHT } from './exif';
import { pngJs } from './libraries';
import { base64Length } from './size';
import type { Forms, Pixels } from './types';

/** One fixed filter (Sub) and the fastest level. By default pngjs tries five filters a row. */
const FAST = { filterType: 1, deflateLevel: 1, deflateStrategy: 0 };

export function toPng({ width, height, data }: Pixels): Image {
  // The writer reads only these fields, and a real PNG object would set up two streams.
  const png = { width, height, data: asBuffer(data) } as PNG;
  // It also writes its defaults into the options.
  return imageOfFile('png', pngJs().PNG.sync.write(png, { ...FAST }));
}

/** Noise does not compress: it gains a filter byte a row, deflate's framing and three chunks. */
const largestPng = ({ height, data }: Pixels): number =>
  Math.ceil((data.length + height) * 1.01) + 128;

export const rawForms = (pixels: Pixels): Forms => ({
  browserBytes: base64Length(largestPng(pixels)),
  forBrowser: () => toPng(pixels),
  raster: { ...pixels, format: 'raw', orientation: UPRIGHT },
});
