// A picture for a browser that keeps its file, so that a large one can be encoded a part at a time.
import type { Image } from './server-packets';

type FileImage = Extract<Image, { base64: string }>;

const files = new WeakMap<FileImage, Buffer>();

/** Its `base64` is made when it is first read. `file` must not change. */
export function imageOfFile(format: FileImage['format'], file: Buffer): FileImage {
  let base64: string | undefined;
  const image = {
    format,
    get base64() {
      return (base64 ??= file.toString('base64'));
    },
  };
  files.set(image, file);
  return image;
}

/** Undefined unless `imageOfFile` made it. */
export const fileOf = (image: Image): Buffer | undefined => files.get(image as FileImage);
