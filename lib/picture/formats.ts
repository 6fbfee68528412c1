// A file's format is told from its first bytes, never from its name.
import { jpegForms } from './jpeg';
import { pngForms } from './png';
import { isMarkup, svgForms } from './svg';
import type { Forms } from './types';
import { decodeXml } from './xml';

/** Known only so that the error can name them. */
const UNSUPPORTED = {
  'a GIF': /^GIF8[79]a/,
  'a WebP': /^RIFF.{4}WEBP/s,
  'a BMP': /^BM.{4}\0{4}/s,
  'a TIFF': /^(II\*\0|MM\0\*)/,
  'an AVIF': /^.{4}ftypavi/s,
  'a HEIC': /^.{4}ftyp(hei|mif1)/s,
};

export function fileForms(file: Buffer): Forms {
  if (file.length === 0) throw new Error('it is empty');
  const head = file.toString('latin1', 0, 16);
  if (head.startsWith('\x89PNG\r\n\x1a\n')) return pngForms(file);
  if (head.startsWith('\xff\xd8\xff')) return jpegForms(file);
  for (const [format, signature] of Object.entries(UNSUPPORTED)) {
    if (signature.test(head)) throw new Error(`it is ${format} file; convert it to PNG or JPEG`);
  }
  const text = decodeXml(file);
  if (isMarkup(text)) return svgForms(text);
  throw new Error('it is not a PNG, JPEG or SVG file');
}
