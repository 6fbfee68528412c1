// Just enough XML to read a file as text and to find its root tag.
import { quote } from '../protocol/errors';

export interface Root {
  readonly name: string;
  readonly attributes: readonly string[];
  /** Where an attribute can be added. */
  readonly nameEnd: number;
  readonly isClosed: boolean;
}

const ENCODING = /^(<\?xml\s[^>]{0,100}?encoding\s*=\s*["'])([\w.-]+)/;
const HEAD_BYTES = 256;

function encodingOf(file: Buffer): string {
  const head = file.toString('latin1', 0, HEAD_BYTES);
  if (head.startsWith('\xff\xfe') || head.startsWith('<\0')) return 'utf-16le';
  if (head.startsWith('\xfe\xff') || head.startsWith('\0<')) return 'utf-16be';
  const declared = ENCODING.exec(head)?.[2];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return !declared || /^utf/i.test(declared) ? 'utf-8' : declared;
}

export function decodeXml(file: Buffer): string {
  const encoding = encodingOf(file);
  try {
    return new TextDecoder(encoding).decode(file);
  } catch (cause) {
    throw new Error(`its encoding, ${quote(encoding)}, is unknown; save it as UTF-8`, { cause });
  }
}

/** Text travels as UTF-8, and a parser allows nothing before the declaration, not even a space. */
export const asUtf8Document = (text: string): string =>
  text.trimStart().replace(ENCODING, '$1UTF-8');

/**
 * A comment, an instruction, a declaration or the end of a doctype's inner declarations.
 * The doctype itself is taken only up to its `[`, so that what is inside comes piece by piece.
 */
const PROLOG_PIECE = /\s*(?:<!--.*?-->|<\?.*?\?>|<![A-Z](?:[^"'>[]|"[^"]*"|'[^']*')*[>[]|]\s*>)/sy;
const TAG_START = /\s*<([\w:.-]+)/y;
const ATTRIBUTE = /\s+([^\s=<>/]+)\s*=\s*(?:"[^"]*"|'[^']*')/y;
const EMPTY_TAG_END = /\s*\/>/y;

export function findRoot(text: string): Root | undefined {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match?.at(-1);
  };

  while (take(PROLOG_PIECE));
  const name = take(TAG_START);
  if (!name) return undefined;
  const nameEnd = at;
  const attributes: string[] = [];
  for (let found = take(ATTRIBUTE); found; found = take(ATTRIBUTE)) attributes.push(found);
  const isClosed = take(EMPTY_TAG_END) !== undefined || text.includes(`</${name}`, at);
  return { name, attributes, nameEnd, isClosed };
}
