import { imageOfFile } from '../protocol/file-image';
import { base64Length } from './size';
import type { FileFormat, Forms } from './types';

/** A browser gets a file as it is. */
export const fileForBrowser = (format: FileFormat, file: Buffer): Forms => ({
  browserBytes: base64Length(file.length),
  forBrowser: () => imageOfFile(format, file),
});
