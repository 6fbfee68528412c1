import { Readable } from 'node:stream';
import { isAnyArrayBuffer } from 'node:util/types';
import { hasMethods } from '../../layout/rules';
import { quote, TauError } from '../../protocol/errors';
import { safeName } from './names';

/** A file that the program offers. */
export interface Content {
  readonly name: string;
  readonly stream: Readable;
  readonly size: number | undefined;
  /** Whether `size` is known, and not only expected. */
  readonly isExact: boolean;
}

/** Small enough that a slow link still shows progress. */
const SLICE_BYTES = 64 * 1024;

function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) yield bytes.subarray(at, at + SLICE_BYTES);
}

/** By its shape, since it may come from another realm. */
export function toBytes(input: unknown): Uint8Array | undefined {
  if (typeof input === 'string') return Buffer.from(input);
  if (isAnyArrayBuffer(input)) return new Uint8Array(input);
  if (!ArrayBuffer.isView(input)) return undefined;
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}

const isReadable = (input: unknown): input is Readable =>
  hasMethods(input, 'on', 'pause', 'resume', 'destroy');

/** Checks the arguments of `download`. If one is wrong, a Readable is destroyed. */
export function toContent(name: unknown, content: unknown, size: number | undefined): Content {
  // It may fail after it was given up, as a missing file does, and that must not end the process.
  const stream = isReadable(content) ? content.on('error', () => {}) : undefined;
  function refuse(fault: string, given: unknown): never {
    stream?.destroy();
    throw new TauError('bad-option', `In a download, ${fault}, not ${quote(given)}.`);
  }
  if (typeof name !== 'string') refuse('the name must be a string', name);
  if (size !== undefined && !(Number.isSafeInteger(size) && size >= 0))
    refuse('the size must be a whole number', size);
  if (stream) return { name: safeName(name), stream, size, isExact: false };
  const bytes =
    toBytes(content) ?? refuse('the content must be text, bytes or a Readable', content);
  const sliced = Readable.from(slices(bytes));
  return { name: safeName(name), stream: sliced, size: bytes.length, isExact: true };
}
