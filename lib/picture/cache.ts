// Converted pictures, by the picture's hash and the size, so that many clients cost one conversion.
import type { ArgbImage } from './types';

/** About 35 photos for a full HD screen. Past it, those that were used longest ago go. */
const MAX_BYTES = 128 * 2 ** 20;

const images = new Map<string, ArgbImage>();
let bytes = 0;

export function forget(key: string): void {
  bytes -= images.get(key)?.data.length ?? 0;
  images.delete(key);
}

export function keep(key: string, image: ArgbImage): ArgbImage {
  forget(key);
  images.set(key, image);
  bytes += image.data.length;
  for (const oldest of images.keys()) {
    if (bytes <= MAX_BYTES) break;
    forget(oldest);
  }
  return image;
}

export function recall(key: string): ArgbImage | undefined {
  const image = images.get(key);
  return image && keep(key, image);
}
