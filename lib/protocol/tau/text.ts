// The TAU wire has no escapes, so an invisible character breaks up what would be read as syntax.
import { quote, TauError } from '../errors';

const JOINER = '\u2060';

// Text that already holds joiners in these places gains one more, so reading gives it back whole.
export const escapeText = (text: string): string =>
  text.includes('End') ? text.replace(/Command(\u2060*End)/g, `Command${JOINER}$1`) : text;

export const unescapeText = (text: string): string =>
  text.replace(/Command\u2060(\u2060*End)/g, 'Command$1');

export const escapeNote = (note: string): string =>
  /[\\\n]|End/.test(note)
    ? escapeText(note.replace(/\\(\u2060*n)/g, `\\${JOINER}$1`).replaceAll('\n', '\\n'))
    : note;

export const unescapeNote = (note: string): string =>
  unescapeText(note)
    .replaceAll('\\n', '\n')
    .replace(/\\\u2060(\u2060*n)/g, '\\$1');

export const ID_RULE = 'an id holds no ";", line break or NUL, and is not "CommandEnd"';

export const isLegalId = (id: string): boolean => !/[;\r\n\0]/.test(id) && id !== 'CommandEnd';

export function legalId(id: string): string {
  if (isLegalId(id)) return id;
  throw new TauError('bad-packet', `The id ${quote(id)} cannot be sent: ${ID_RULE}.`);
}

// What cannot be read stays text, so that the packet's check fails and quotes it.
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export const readNumber = (text = ''): number | string =>
  DECIMAL.test(text.trim()) ? Number(text) : text;

export const readBoolean = (text: string): boolean | string =>
  text === 'true' || (text === 'false' ? false : text);

/** Reads the data of a value packet, going by the type's name. */
export function readValue(type: string, data: string): unknown {
  if (type.includes('Text')) return data;
  return type.includes('Bool') ? readBoolean(data) : readNumber(data);
}

export const notInTau = (what: string): TauError =>
  new TauError('bad-packet', `The TAU encoding cannot carry ${what}; only browsers take it.`);
