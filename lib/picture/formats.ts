// A file's format is told from its first bytes, never from its name.
import { browserOnlyForms } from './browser-only';
import { jpegForms } from './jpeg';
import { pngForms } from './png';
import { isMarkup, svgForms } from './svg';
import type { Forms } from './types';
import { decodeXml } from './xml';

/** Known only so that the error can name them. */
const UNSUPPORTED = {
  BMP: /^BM.{4}\0{4}/s,
  TIFF: /^(II\*\0|MM\0\*)/,
  HEIC: /^.{4}ftyp(hei|mif1)/s,
};

export function fileForms(file: Buffer): Forms {
  if (file.length === 0) throw new Error('it is empty');
  const head = file.toString('latin1', 0, 48);
  if (head.startsWith('\x89PNG\r\n\x1a\n')) return pngForms(file);
  if (head.startsWith('\xff\xd8\xff')) return jpegForms(file);
  if (/^GIF8[79]a/.test(head)) return browserOnlyForms('gif', file);
  if (/^RIFF.{4}WEBP/s.test(head)) return browserOnlyForms('webp', file);
  if (/^.{4}ftyp(.{4})*avi[fs]/s.test(head)) return browserOnlyForms('avif', file);
  for (const [format, signature] of Object.entries(UNSUPPORTED)) {
    if (signature.test(head)) throw new Error(`it is a ${format} file; convert it to PNG or JPEG`);
  }
  const text = decodeXml(file);
  if (isMarkup(text)) return svgForms(text);
  throw new Error('it is not a PNG, JPEG, GIF, WebP, AVIF or SVG file');
}
