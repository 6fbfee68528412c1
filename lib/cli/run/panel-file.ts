// Reads a panel's file, and follows it as it is saved.
import { unwatchFile, watchFile } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { concatMap, debounceTime, Observable } from 'rxjs';
import { type Document, readDocument } from '../../data/document';
import { formatFault } from '../../data/faults';
import { readText, statsOf } from '../../disk/read';
import { messageOf } from '../../protocol/errors';
import { parseYaml, type PlacedFault } from './yaml';

/** It has a document or faults. Each fault starts with `FILE:LINE:COLUMN`, as editors expect. */
export interface Loaded {
  readonly document?: Document;
  readonly faults: readonly string[];
}

const MAX_BYTES = 2 ** 20;
const WATCH_MS = 200;

async function textOf(file: string): Promise<string> {
  if (((await statsOf(file))?.size ?? 0) > MAX_BYTES) throw new Error('it is larger than 1 MiB');
  const { text } = await readText(file);
  if (text === undefined) throw new Error('there is no such file');
  if (text.trim() === '') throw new Error('it is empty');
  return text;
}

export async function loadFile(file: string): Promise<Loaded> {
  let text: string;
  try {
    text = await textOf(file);
  } catch (error) {
    return { faults: [`${file}: It cannot be read: ${messageOf(error)}.`] };
  }
  const refuse = (faults: PlacedFault[]): Loaded => ({
    faults: faults
      .sort((a, b) => a.line - b.line || a.column - b.column)
      .map(({ line, column, message }) => `${file}:${line}:${column}: ${message}`),
  });
  const parsed = parseYaml(text);
  if (parsed.faults.length > 0) return refuse(parsed.faults);
  const { document, faults } = readDocument(parsed.data, {
    folder: dirname(resolve(file)),
    mayRun: true,
  });
  if (faults.length === 0) return { document, faults: [] };
  return refuse(
    faults.map((fault) => ({ ...parsed.placeOf(fault.path), message: formatFault(fault) })),
  );
}

/** Loads the file after each save. It polls, because `watch` loses a file that an editor replaces. */
export const savesOf = (file: string): Observable<Loaded> =>
  new Observable<void>((subscriber) => {
    const listener = (): void => subscriber.next();
    watchFile(file, { interval: WATCH_MS }, listener);
    return () => unwatchFile(file, listener);
  }).pipe(
    debounceTime(WATCH_MS / 4),
    concatMap(() => loadFile(file)),
  );
