// GIF, WebP and AVIF. We do not decode them, so they go only to browsers.
import { fileForBrowser } from './as-is';
import { imageDimensions } from './libraries';
import { checkSize } from './size';
import type { Forms } from './types';

const GIF = { header: 13, frameHeader: 10, frame: 0x2c, extension: 0x21 };

/** Browsers do without the byte that ends a GIF, so it may stop after any whole frame. */
function isWholeGif(file: Buffer): boolean {
  const palette = (flags = 0): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = GIF.header + palette(file[10]);
  let hasFrame = false;
  while (file[at] === GIF.frame || file[at] === GIF.extension) {
    const isFrame = file[at] === GIF.frame;
    hasFrame ||= isFrame;
    at += isFrame ? GIF.frameHeader + palette(file[at + 9]) + 1 : 2;
    // Pieces follow, each after its length, up to an empty one.
    while (file[at]) at += 1 + file.readUInt8(at);
    if (++at > file.length) return false;
  }
  return hasFrame;
}

/** The file is a row of boxes, each starting with its length. The pixels are in `mdat` or `idat`. */
function isWholeAvif(file: Buffer): boolean {
  for (let at = 0; at + 8 <= file.length;) {
    const given = file.readUInt32BE(at);
    const isLong = given === 1 && at + 16 <= file.length;
    const length = isLong ? Number(file.readBigUInt64BE(at + 8)) : given || file.length - at;
    if (length < 8 || at + length > file.length) return false;
    if (file.toString('latin1', at + 4, at + 8) === 'mdat') return true;
    at += length;
  }
  return file.includes('idat');
}

const FORMATS = {
  gif: { name: 'GIF', isWhole: isWholeGif },
  webp: { name: 'WebP', isWhole: (file: Buffer) => file.readUInt32LE(4) + 8 <= file.length },
  avif: { name: 'AVIF', isWhole: isWholeAvif },
};

export function browserOnlyForms(format: keyof typeof FORMATS, file: Buffer): Forms {
  const { name, isWhole } = FORMATS[format];
  if (!isWhole(file)) throw new Error(`the ${name} is cut short`);
  const size = imageDimensions().imageDimensionsFromData(file);
  if (size?.type !== format) throw new Error(`the ${name} has an invalid header`);
  checkSize(size.width, size.height);
  return fileForBrowser(format, file);
}
