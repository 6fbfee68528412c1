import { messageOf } from '../protocol/errors';
import { fileForBrowser } from './as-is';
import { readOrientation } from './exif';
import { END, isFrame, MARKER, walkJpeg, type Jpeg, type Segment } from './jpeg-segments';
import { jpegJs } from './libraries';
import type { Forms, Pixels } from './types';

const START = Uint8Array.of(0xff, 0xd8);
/** A larger file has its scans checked only when it is decoded. */
const SKIMMED_BYTES = 2 ** 20;
const NEEDED_TO_DECODE: number[] = [
  MARKER.adobe,
  MARKER.huffmanTables,
  MARKER.quantisationTables,
  MARKER.restartInterval,
  MARKER.scan,
];

/** What follows `label` in the first segment that has it. */
function labelled({ segments }: Jpeg, marker: number, label: string): Buffer | undefined {
  const hasLabel = ({ body }: Segment): boolean =>
    body.toString('latin1', 0, label.length) === label;
  const found = segments.find((segment) => segment.marker === marker && hasLabel(segment));
  return found?.body.subarray(label.length);
}

/** Left to itself, jpeg-js takes any three channels for YCbCr. This is how libjpeg tells. */
function isRgb(jpeg: Jpeg): boolean {
  if (jpeg.channelIds.length !== 3 || labelled(jpeg, MARKER.jfif, 'JFIF\0')) return false;
  const transform = labelled(jpeg, MARKER.adobe, 'Adobe')?.[6];
  return transform === undefined ? jpeg.channelIds === 'RGB' : transform === 0;
}

const tablesOf = ({ segments }: Jpeg): Segment[] =>
  segments.filter(({ marker }) => marker === MARKER.huffmanTables);

/** Webcams leave the standard tables out of their frames. The encoder always writes them. */
const standardTables = (): Segment[] =>
  tablesOf(walkJpeg(jpegJs().encode({ width: 1, height: 1, data: Buffer.alloc(4) }).data));

/** The file without the padding and the rare markers that jpeg-js trips over. */
function tidy(jpeg: Jpeg): Buffer {
  const supplied = tablesOf(jpeg).length > 0 ? [] : standardTables();
  const needed = jpeg.segments.filter(
    (segment) => isFrame(segment) || NEEDED_TO_DECODE.includes(segment.marker),
  );
  return Buffer.concat([START, ...[...supplied, ...needed].map(({ whole }) => whole), END]);
}

/**
 * One valid kind of file fails here: a progressive one with subsampled colour, an odd number of
 * block rows and restart intervals that do not divide its blocks. jpeg-js reads past its scans.
 */
export function decodeJpeg(file: Buffer): Pixels {
  const jpeg = walkJpeg(file);
  try {
    return jpegJs().decode(tidy(jpeg), {
      useTArray: true,
      colorTransform: isRgb(jpeg) ? false : undefined,
      // The size has been checked, and it bounds the memory.
      maxMemoryUsageInMB: Infinity,
    });
  } catch (cause) {
    throw new Error(`the JPEG cannot be decoded: ${messageOf(cause)}`, { cause });
  }
}

export function jpegForms(file: Buffer): Forms {
  const jpeg = walkJpeg(file, file.length > SKIMMED_BYTES);
  const { width, height } = jpeg;
  const orientation = readOrientation(labelled(jpeg, MARKER.exif, 'Exif\0\0'));
  return {
    ...fileForBrowser('jpeg', file),
    raster: { format: 'jpeg', width, height, orientation, data: file },
  };
}
