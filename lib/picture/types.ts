import type { Image } from '../protocol/server-packets';

/**
 * What a picture can be made from:
 *
 * - the path or `file:` URL of a PNG, JPEG or SVG file;
 * - SVG text;
 * - the bytes of a PNG, JPEG or SVG file;
 * - raw pixels: R, G, B and A for each, row by row from the top left, as in a canvas's `ImageData`.
 *
 * Nothing is ever fetched from the network. Bytes are copied when the picture is loaded, and it
 * may have as many pixels as 4096x4096.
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

/** A loaded picture. Each of its forms is made when first asked for, and then kept. */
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

/** What each format provides. Its conversions neither cache nor name the source in errors. */
export type Forms = Omit<Picture, 'hash' | 'forTau'> & { forTau(): Image };

/** R, G, B and A for each pixel, row by row from the top left. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export type ArgbImage = Extract<Image, { format: 'argb' }>;
