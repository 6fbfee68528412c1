// Readies a picture of pixels for TAU clients: here if that is quick, or else on the worker thread.
// Loading the file still holds up the event loop, for a few milliseconds a megabyte.
import type { TauError } from '../protocol/errors';
import { forget, keep, recall } from './cache';
import { convert } from './convert';
import { turned } from './exif';
import { Dropped, enqueue } from './queue';
import { fit, pixelsIn } from './size';
import type { ArgbImage, Picture, Raster, Size } from './types';

/** The most pixels that are converted on the event loop. Each takes 10 to 25 ms, once warm. */
const QUICK_PIXELS = { jpeg: 320 * 240, png: 400 * 400, raw: 800 * 600 };

/** Decoding a JPEG takes some 20 bytes a pixel, and a small computer must survive that. */
const MAX_DECODED_PIXELS = 32 * 2 ** 20;

/** A camera's old frames would otherwise fill the cache. */
const collected = new FinalizationRegistry<Set<string>>((keys) => keys.forEach(forget));

export function rasterForTau(
  raster: Raster,
  hash: string,
  cannotShow: (cause: unknown) => TauError,
): Picture['forTau'] {
  if (pixelsIn(raster) > MAX_DECODED_PIXELS) return () => undefined;
  const keys = new Set<string>();
  const jobs = new Map<string, (signal?: AbortSignal) => Promise<ArgbImage>>();
  /** Kept, so that a broken file is not decoded again for each client. */
  let failure: TauError | undefined;

  function remember(key: string, image: ArgbImage): ArgbImage {
    if (keys.size === 0) collected.register(raster, keys);
    keys.add(key);
    return keep(key, image);
  }

  function start(key: string, size: Size): (signal?: AbortSignal) => Promise<ArgbImage> {
    const job = enqueue(raster, size, () => jobs.delete(key));
    const result = job.result.then(
      (image) => (jobs.delete(key), remember(key, image)),
      (cause) => {
        if (cause instanceof Dropped) throw cannotShow(cause);
        jobs.delete(key);
        throw (failure = cannotShow(cause));
      },
    );
    // A caller that has aborted need not listen.
    result.catch(() => {});
    const join = (signal?: AbortSignal): Promise<ArgbImage> => (job.want(signal), result);
    jobs.set(key, join);
    return join;
  }

  return (screen, signal) => {
    if (failure) throw failure;
    const size = fit(turned(raster, raster.orientation), screen);
    const key = `${hash} ${size.width}x${size.height}`;
    const known = recall(key);
    if (known) return known;
    if (pixelsIn(raster) > QUICK_PIXELS[raster.format]) {
      return (jobs.get(key) ?? start(key, size))(signal);
    }
    try {
      return remember(key, convert(raster, size));
    } catch (cause) {
      throw (failure = cannotShow(cause));
    }
  };
}
