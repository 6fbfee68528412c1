import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { printable } from '../protocol/errors';
import { checkFileSize } from './size';

/** A scheme of one letter is a Windows drive. */
const URL_START = /^(?:[a-z][a-z\d+.-]+:\/\/|(?:file|data):)/i;

export const isUrl = (place: string): boolean => URL_START.test(place);

function pathOf(place: string | URL): string {
  if (place === '') throw new Error('the path is empty');
  if (typeof place === 'string' && !isUrl(place)) return place;
  const url = new URL(place);
  if (url.protocol === 'file:') return fileURLToPath(url);
  if (url.protocol === 'data:') throw new Error('data URLs are not read; pass the bytes instead');
  throw new Error('pictures are never fetched from the network; download it and pass the bytes');
}

export function readPictureFile(place: string | URL): Buffer {
  const path = pathOf(place);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) {
    const where = resolve(path) === path ? '' : ` in ${printable(process.cwd())}`;
    throw new Error(`there is no such file${where}`);
  }
  if (stats.isDirectory()) throw new Error('it is a folder');
  // Reading a pipe or a device could block the whole program for good.
  if (!stats.isFile()) throw new Error('it is not a regular file');
  checkFileSize(stats.size);
  return readFileSync(path);
}
