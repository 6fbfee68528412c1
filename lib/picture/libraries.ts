// Loaded on first use: a program that shows only files, and only to browsers, needs neither.
/* eslint-disable @typescript-eslint/no-require-imports -- import() is asynchronous */
import type * as JpegJs from 'jpeg-js';
import type * as PngJs from 'pngjs';

export const jpegJs = (): typeof JpegJs => require('jpeg-js') as typeof JpegJs;
export const pngJs = (): typeof PngJs => require('pngjs') as typeof PngJs;
