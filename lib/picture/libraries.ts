// Loaded on first use: a program that shows only PNG and JPEG files to browsers needs none.
/* eslint-disable @typescript-eslint/no-require-imports -- import() is asynchronous */
import type * as Threads from 'node:worker_threads';
import type * as Dimensions from 'image-dimensions';
import type * as JpegJs from 'jpeg-js';
import type * as PngJs from 'pngjs';

export const jpegJs = (): typeof JpegJs => require('jpeg-js') as typeof JpegJs;
export const pngJs = (): typeof PngJs => require('pngjs') as typeof PngJs;
export const imageDimensions = (): typeof Dimensions =>
  require('image-dimensions') as typeof Dimensions;
export const workerThreads = (): typeof Threads => require('node:worker_threads') as typeof Threads;
