// Tells the kinds of source apart, to name them and to read them.
import { types } from 'node:util';
import { printable, quote } from '../protocol/errors';
import { asBuffer } from './bytes';
import { isUrl, readPictureFile } from './file';
import { fileForms } from './formats';
import { rawForms } from './raw';
import { checkFileSize, checkPixels } from './size';
import { isMarkup, svgForms } from './svg';
import type { Forms } from './types';

export interface Content {
  /** Parts contents whose data is equal but means something else. */
  readonly kind: string;
  readonly data: string | Buffer;
  /** Checks and copies the data. Not called for content that is already loaded. */
  open(): Forms;
}

const EXPECTED =
  'a picture is a path, a file URL, SVG text, the bytes of a file or { width, height, data }';
const NAME_LENGTH = 200;

const isRaw = (source: unknown): source is { width: number; height: number; data?: unknown } =>
  typeof source === 'object' && source !== null && 'width' in source && 'height' in source;

const isBytes = (data: unknown): data is Uint8Array | Uint8ClampedArray =>
  types.isUint8Array(data) || types.isUint8ClampedArray(data);

/** Told by its shape: a URL from another realm or a polyfill is no instance of ours. */
function placeOf(source: unknown): string | undefined {
  if (typeof source === 'string') return source;
  const { href, protocol } = Object(source) as Partial<URL>;
  return typeof href === 'string' && typeof protocol === 'string' ? href : undefined;
}

function namePlace(place: string): string {
  // The message may be logged, and these parts of a URL may hold secrets.
  if (isUrl(place)) return `the URL ${shorten(place.replace(/(?<=\/\/)[^/]*@|\?.*/gs, ''))}`;
  return `the file ${shorten(place)}`;
}

/** Unlike `quote`, keeps the end, where the file's own name is. */
const shorten = (place: string): string =>
  `"${printable(place.length > NAME_LENGTH ? `…${place.slice(-NAME_LENGTH)}` : place)}"`;

export function nameOf(source: unknown): string {
  const place = placeOf(source);
  if (place !== undefined) return isMarkup(place) ? 'the SVG text' : namePlace(place);
  if (isBytes(source)) return 'the buffer';
  if (isRaw(source)) return 'the raw pixels';
  // As JSON, a promise or an ArrayBuffer would show as {}.
  const type = Object.prototype.toString.call(source).slice(8, -1);
  const isOpaque = Object(source) === source && !['Object', 'Array'].includes(type);
  return isOpaque ? `the ${type}` : quote(source);
}

export function contentOf(source: unknown): Content {
  if (typeof source === 'string' && isMarkup(source)) {
    checkFileSize(source.length);
    return { kind: 'text', data: source, open: () => svgForms(source) };
  }
  const place = placeOf(source);
  if (place !== undefined) {
    const data = readPictureFile(typeof source === 'string' ? place : new URL(place));
    return { kind: 'file', data, open: () => fileForms(data) };
  }
  if (isBytes(source)) {
    checkFileSize(source.length);
    const data = asBuffer(source);
    return { kind: 'file', data, open: () => fileForms(Buffer.from(data)) };
  }
  if (!isRaw(source)) throw new Error(EXPECTED);
  if (!isBytes(source.data)) throw new Error('data must be a Uint8Array or a Uint8ClampedArray');
  const { width, height } = source;
  const data = asBuffer(source.data);
  checkPixels({ width, height, data });
  const open = (): Forms => rawForms({ width, height, data: Buffer.from(data) });
  return { kind: `${width}x${height}`, data, open };
}
