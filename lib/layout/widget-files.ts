// The scripts and style sheets of a program's own widgets. Only what an element holds can be fetched.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface WidgetFile {
  /** The hash of its content, and `.js` or `.css`. */
  readonly name: string;
  readonly body: Buffer;
}

const MAX_BYTES = 32 * 2 ** 20;

/** The last reading of each path, so that the rows of a list share one. */
const byPath = new Map<string, { readonly stamp: string; readonly file: WeakRef<WidgetFile> }>();
const byName = new Map<string, WeakRef<WidgetFile>>();
const forget = new FinalizationRegistry<string>((name) => {
  if (!byName.get(name)?.deref()) byName.delete(name);
  for (const [path, { file }] of byPath) if (!file.deref()) byPath.delete(path);
});

export const findWidgetFile = (name: string): WidgetFile | undefined => byName.get(name)?.deref();

function pathOf(place: string): string {
  // A scheme of one letter is a Windows drive.
  if (!/^[a-z][a-z\d+.-]+:/i.test(place)) return resolve(place);
  const url = new URL(place);
  if (url.protocol === 'file:') return fileURLToPath(url);
  throw new Error('only files are read; download it and give its path');
}

function register(body: Buffer, type: string): WidgetFile {
  const name = `${createHash('sha256').update(body).digest('hex').slice(0, 32)}.${type}`;
  const known = findWidgetFile(name);
  if (known) return known;
  const file = { name, body };
  byName.set(name, new WeakRef(file));
  forget.register(file, name);
  return file;
}

/** Reads a file again only if it has changed. It is served for as long as the result is kept. */
export function readWidgetFile(place: string, type: 'js' | 'css'): WidgetFile {
  const path = pathOf(place);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new Error(`there is no file ${path}`);
  // Reading a pipe or a device could block the whole program for good.
  if (!stats.isFile()) throw new Error(`${path} is not a regular file`);
  if (stats.size > MAX_BYTES) throw new Error(`${path} is larger than 32 MiB`);
  const stamp = [type, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
  const last = byPath.get(path);
  const file = (last?.stamp === stamp && last.file.deref()) || register(readFileSync(path), type);
  byPath.set(path, { stamp, file: new WeakRef(file) });
  return file;
}
