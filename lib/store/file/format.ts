// The file's format. Values are kept as they were spelled, so that nothing of another's is
// rounded, reordered or lost on its way through JavaScript objects.
import * as t from 'io-ts';
import { messageOf, printable, quote } from '../../protocol/errors';
import { membersOf } from '../json';

const VERSION = 1;

/** What a file holds, as JSON text by name. */
export interface Contents {
  /** The top level, which may have members that we do not know. */
  readonly top: ReadonlyMap<string, string>;
  /** The stored values. */
  readonly values: ReadonlyMap<string, string>;
}

/** What a new file starts from. */
export const EMPTY: Contents = { top: new Map([['version', `${VERSION}`]]), values: new Map() };

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const reason = messageOf(cause)
      .replace(/\s+/g, ' ')
      .replace(/(?:in JSON )?at position (\d+).*/, (_, position: string) => {
        return `on line ${text.slice(0, Number(position)).split('\n').length}`;
      });
    throw new SyntaxError(`it is not valid JSON (${printable(reason)})`, { cause });
  }
}

function byName(object: string): Map<string, string> {
  const members = new Map<string, string>();
  for (const [name, text] of membersOf(object)) {
    if (members.has(name)) throw new SyntaxError(`it has ${quote(name)} twice`);
    members.set(name, text);
  }
  return members;
}

/** Throws an error whose message is a clause that says what is wrong. */
export function parse(text: string): Contents {
  const json = parseJson(text);
  const { version, values } = t.UnknownRecord.is(json) ? json : ({} as Record<string, unknown>);
  if (typeof version === 'number' && version > VERSION) {
    throw new SyntaxError(`its format is version ${version}, which needs a newer rx-tau`);
  }
  if (version === `${VERSION}`) throw new SyntaxError(`its version is in quotes; write ${VERSION}`);
  if (version !== VERSION || !t.UnknownRecord.is(values)) {
    throw new SyntaxError(`it is not of the form {"version": ${VERSION}, "values": {…}}`);
  }
  const top = byName(text);
  return { top, values: byName(top.get('values') ?? '{}') };
}

/** Lays out a value for its place in the file. */
export const layOut = (text: string): string =>
  JSON.stringify(JSON.parse(text), null, 2).replaceAll('\n', '\n    ');

function printObject(members: ReadonlyMap<string, string>, indent: string): string {
  const lines = [...members].map(([name, text]) => `${indent}  ${JSON.stringify(name)}: ${text}`);
  return `{\n${lines.join(',\n')}\n${indent}}`;
}

/** The text of a file. */
export const print = ({ top, values }: Contents): string =>
  `${printObject(new Map(top).set('values', printObject(values, '  ')), '')}\n`;
