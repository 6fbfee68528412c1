// What runs on the worker thread. scripts/picture-worker.js bundles it, with the decoders.
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../protocol/errors';
import { convert } from './convert';
import type { Raster, Size } from './types';

parentPort?.on('message', ([raster, size]: [Raster, Size]) => {
  try {
    const image = convert(raster, size);
    parentPort?.postMessage(image, [image.data.buffer as ArrayBuffer]);
  } catch (error) {
    parentPort?.postMessage(messageOf(error));
  }
});
