import { type Json, JSON_RULE, readJson } from '../../protocol/json-value';
import { isRecord, type Rule } from '../rules';

/** A message that has bytes with it. The widget gets each buffer as a DataView. */
export interface MessageWithBuffers {
  /** The message itself. */
  readonly content: Json;
  /** A Buffer or any other typed array will do. */
  readonly buffers: readonly (ArrayBufferView | ArrayBuffer)[];
}

/** As it travels, with its buffers in base64. */
export interface Message {
  readonly content: Json;
  readonly buffers: string[];
}

const isBytes = (input: unknown): boolean =>
  ArrayBuffer.isView(input) || Object.prototype.toString.call(input) === '[object ArrayBuffer]';

const hasBuffers = (input: unknown): input is MessageWithBuffers =>
  isRecord(input) &&
  Object.keys(input).sort().join() === 'buffers,content' &&
  Array.isArray(input.buffers) &&
  input.buffers.every(isBytes);

const toBase64 = (bytes: ArrayBufferView | ArrayBuffer): string =>
  (ArrayBuffer.isView(bytes)
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : Buffer.from(bytes)
  ).toString('base64');

/** Every emission counts, and none is kept. */
export const messageRule: Rule = {
  expects: `${JSON_RULE}, or { content, buffers }`,
  mode: 'list',
  read(input): Message | undefined {
    const { content, buffers } = hasBuffers(input) ? input : { content: input, buffers: [] };
    const copy = readJson(content ?? null);
    return copy === undefined ? undefined : { content: copy, buffers: buffers.map(toBase64) };
  },
};
