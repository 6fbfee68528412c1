import type { Image } from '../protocol/server-packets';

/**
 * What a picture can be made from:
 *
 * - the path or `file:` URL of a PNG, JPEG, GIF, WebP, AVIF or SVG file;
 * - SVG text;
 * - the bytes of such a file;
 * - raw pixels: R, G, B and A for each, row by row from the top left, as in a canvas's `ImageData`.
 *
 * Nothing is ever fetched from the network. Bytes are copied when the picture is loaded. A file
 * may have as many pixels as 8192x8192, and raw pixels as many as 4096x4096.
 *
 * @example
 * ```ts
 * const logo: PictureSource = 'assets/logo.png';
 * const dot: PictureSource = '<svg viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>';
 * const red: PictureSource = { width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) };
 * ```
 */
export type PictureSource =
  | string
  | URL
  | Uint8Array
  | { width: number; height: number; data: Uint8Array | Uint8ClampedArray };

/** A loaded picture. Each of its forms is made when first asked for, and then shared. */
export interface Picture {
  /** The same for equal content. */
  readonly hash: string;
  readonly isVector: boolean;
  /** An upper estimate of the size on the wire of the larger form. */
  readonly bytes: number;
  /** As the file that it is. Raw pixels become a PNG. */
  forBrowser(): Image;
  /**
   * As `svg`, or as `argb` that fits the screen. Undefined if TAU cannot show it, and a promise if
   * converting it here would stall the event loop. Throws or rejects with `bad-picture` if the
   * compressed pixels turn out to be broken. Work that every caller has aborted is dropped.
   */
  forTau(screen: Size, signal?: AbortSignal): Image | Promise<Image> | undefined;
}

/** In pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What each format provides. It neither caches nor names the source in errors. */
export interface Forms {
  readonly isVector?: true;
  /** An upper estimate of the size on the wire of what `forBrowser` gives. */
  readonly browserBytes: number;
  forBrowser(): Image;
  /** Absent for a vector, and for a format that we cannot decode. */
  readonly raster?: Raster;
}

/** How stored pixels must be turned or mirrored to be shown, as EXIF numbers the eight ways. */
export type Orientation = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

/** A picture that we can decode, with its size as it is stored. Plain data, to cross threads. */
export interface Raster extends Size {
  readonly format: 'png' | 'jpeg' | 'raw';
  readonly orientation: Orientation;
  readonly data: Uint8Array;
}

/** R, G, B and A for each pixel, row by row from the top left. */
export interface Pixels extends Size {
  readonly data: Uint8Array;
}

export type FileFormat = Extract<Image, { base64: string }>['format'];
export type ArgbImage = Extract<Image, { format: 'argb' }>;
