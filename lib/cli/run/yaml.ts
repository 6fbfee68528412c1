// Parses YAML or JSON, and finds the place in the text of each fault.
import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Pair,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { isTooDeep, MAX_DEPTH, type Path, quote, TOO_DEEP } from '../../data/faults';
import { messageOf } from '../../protocol/errors';

export interface PlacedFault {
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

interface Parsed {
  /** To be used only if there is no fault. */
  readonly data: unknown;
  readonly faults: PlacedFault[];
  readonly placeOf: (path: Path) => Omit<PlacedFault, 'message'>;
}

type Found = [offset: number, message: string];

/** How many values a file may stand for, once its aliases are written out. */
const MAX_VALUES = 500_000;
/** Under these keys `0755`, `1.10` and `true` are text, and stay as they were written. */
const TEXTS = new Set<unknown>(['run', 'env', 'name', 'note', 'title']);

const NO_READING = /^[-+]?(NaN|Infinity|\.nan|\.NaN|\.inf|\.Inf)$/;
const START = { line: 1, column: 1 };

const linesIn = (text: string, end: number): number => text.slice(0, end).split('\n').length;

const keyOf = ({ key }: Pair): unknown => (isScalar(key) ? key.value : key);

/** Mistakes that come with pasted text, for which the parser's own message is unclear. */
const STRAYS: readonly (readonly [RegExp, string])[] = [
  [/^```/m, 'This is a fence of Markdown. Delete its line.'],
  [/^ *\/\//m, 'A comment starts with #, not with //.'],
  [/(?<=^[ -]*|:)\u00a0/m, 'This is a no-break space. Type a plain one in its place.'],
];

function explain({ code, message, pos: [offset] }: YAMLError, text: string): Found {
  if (code === 'TAB_AS_INDENT') return [offset, 'YAML is indented with spaces, and this is a tab.'];
  for (const [pattern, cause] of STRAYS) {
    const at = text.search(pattern);
    if (at >= 0 && Math.abs(linesIn(text, at) - linesIn(text, offset)) <= 1) return [at, cause];
  }
  if (code === 'MULTIPLE_DOCS') return [offset, 'A file has one panel, and --- starts another.'];
  if (code === 'RESOURCE_EXHAUSTION') return [offset, TOO_DEEP];
  const hint =
    code === 'BLOCK_AS_IMPLICIT_KEY'
      ? ' Check the indent, and put quotes around text that has ": " in it.'
      : '';
  const comment = /[:,] +(#[\da-f]{3,6})\b.*[}\]]/i.exec(text);
  if (comment && comment.index < offset && /^Flow/.test(message))
    return commentFault(comment.index, comment[1]);
  return [offset, `${message}.${hint}`];
}

const commentFault = (offset: number, text = ''): Found => [
  offset,
  `In YAML, # starts a comment, so there is no value here. Put it in quotes: ${quote(text)}.`,
];

function findMistakes(document: Document, text: string): Found[] {
  const found: Found[] = [];
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<string>();
      for (const { key, value } of items) {
        const [start = 0, end = 0] = (isNode(key) && key.range) || [];
        if (isCollection(key))
          found.push([start, 'A key must be text. There are no templates; write { bind: KEY }.']);
        if (!isScalar(key)) continue;
        const name = String(key.value);
        if (seen.has(name)) found.push([start, `The key ${quote(name)} is given twice.`]);
        seen.add(name);
        const [, comment] = /^: +(#[^\s,}]+)/.exec(text.slice(end, end + 100)) ?? [];
        if (comment && (!value || (isScalar(value) && value.value === null)))
          found.push(commentFault(start, comment));
      }
    },
  });
  return found;
}

function isText(above: readonly unknown[]): boolean {
  const keys = above.filter(isPair).map(keyOf);
  if (keys[0] === 'state' || keys.includes('items') || keys.includes('value')) return false;
  return (
    TEXTS.has(keys.at(-1)) || (keys.at(-2) === 'env' && !(keys[0] === 'poll' && keys.length === 3))
  );
}

function readScalars(document: Document): void {
  visit(document, {
    Scalar(place, scalar, above) {
      if (place === 'key' || scalar.type !== 'PLAIN' || scalar.value === null) return;
      if (isText(above)) scalar.value = scalar.source;
      else if (NO_READING.test(scalar.source ?? '')) scalar.value = null;
    },
  });
}

/** Counts the values as if each alias were written out, without writing any out. */
function checkAliases({ contents }: Document): Found[] {
  const found: Found[] = [];
  const counts = new Map<string, number>();
  function count(node: unknown): number {
    if (isPair(node)) return count(node.key) + count(node.value);
    if (isAlias(node)) {
      const message = `No anchor &${node.source} comes before this. If it is text, put it in quotes.`;
      if (!counts.has(node.source)) found.push([node.range?.[0] ?? 0, message]);
      return counts.get(node.source) ?? 1;
    }
    const { anchor } = isScalar(node) || isCollection(node) ? node : {};
    // An alias inside its own anchor has no end.
    if (anchor) counts.set(anchor, Infinity);
    const items: unknown[] = isCollection(node) ? node.items : [];
    const total = items.reduce<number>((sum, each) => sum + count(each), 1);
    if (anchor) counts.set(anchor, total);
    return total;
  }
  if (count(contents) <= MAX_VALUES) return found;
  return [[0, `Its aliases multiply to more than ${MAX_VALUES} values.`]];
}

/** The parser takes seconds over a file that is all brackets. */
function hasDeepBrackets(text: string): boolean {
  let depth = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === ']' || token === '}') depth--;
    else if ((token === '[' || token === '{') && ++depth > MAX_DEPTH) return true;
  }
  return false;
}

function offsetOf(path: Path, document: Document): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find((each) => String(keyOf(each)) === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const mark = pair?.key ?? node;
    if (isNode(mark)) offset = mark.range?.[0] ?? offset;
  }
  return offset;
}

function read(document: Document, text: string): { data?: unknown; found: Found[] } {
  // Each fault of syntax causes others after it.
  const [error] = [...document.errors, ...document.warnings];
  if (error) return { found: [explain(error, text)] };
  const found = [...findMistakes(document, text), ...checkAliases(document)];
  if (found.length > 0) return { found };
  readScalars(document);
  const data: unknown = document.toJS({ maxAliasCount: -1 });
  return { data, found: isTooDeep(data) ? [[0, TOO_DEEP]] : [] };
}

export function parseYaml(text: string): Parsed {
  const lineCounter = new LineCounter();
  function placeAt(offset: number): Omit<PlacedFault, 'message'> {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(1, line), column: Math.max(1, col) };
  }
  try {
    if (hasDeepBrackets(text)) throw new Error(TOO_DEEP);
    const options = { lineCounter, prettyErrors: false, merge: true, uniqueKeys: false };
    const document = parseDocument(text, options);
    const { data, found } = read(document, text);
    const faults = found.map(([offset, message]) => ({ ...placeAt(offset), message }));
    return { data, faults, placeOf: (path) => placeAt(offsetOf(path, document)) };
  } catch (error) {
    const message = error instanceof RangeError ? TOO_DEEP : messageOf(error);
    return { data: undefined, faults: [{ ...START, message }], placeOf: () => START };
  }
}
