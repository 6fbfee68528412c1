import type { Readable } from 'node:stream';
import { types } from 'node:util';
import { isObservable, Observable, ReplaySubject, Subject } from 'rxjs';
import { plainText } from '../../protocol/styled-text';
import { type Reviser, revisions, revisionsOf } from '../terminal/revision';
import { SharedLog } from '../terminal/shared-log';
import { Terminal } from '../terminal/terminal';
import { captioned } from '../parts';
import * as is from '../rules';
import type { Bindable, CommonProps, Leaf, Note } from '../types';
import { badLayout, describe, element, widget } from '../widget';
import * as output from './output-rules';

/** What {@link log} needs of a Readable, such as a child process's `stdout`. */
export interface TextStream {
  /** Tells a Readable from other emitters. */
  readonly readable: boolean;
  /** Starts listening. */
  addListener(event: 'data', listener: (chunk: string | Uint8Array) => void): unknown;
  /** Stops listening. */
  removeListener(event: 'data', listener: (chunk: string | Uint8Array) => void): unknown;
}

/** The props of {@link log}. */
export interface LogProps<Id extends string = string> extends CommonProps<Id> {
  /** The caption. */
  readonly note?: Bindable<Note>;
  /**
   * Each string or number adds a line. Bytes, and all that a Readable gives, are a stream of UTF-8
   * that may be cut anywhere. Colours, `\r` and cursor moves act as they do in a terminal. A
   * Readable or ReplaySubject is read from when the log is built, and later phones get its last lines.
   */
  readonly lines: Observable<Note | Uint8Array> | TextStream;
  /** How many of the latest lines are kept. Default 200. */
  readonly keep?: number;
  /** The height of its lines in pixels, without its caption. Default: to suit the screen. */
  readonly height?: Bindable<number>;
}

const LINES_ON_TAU = 6;

function createReviser(): Reviser<string> {
  const terminal = new Terminal();
  return (input) => {
    if (types.isUint8Array(input)) return terminal.write(input);
    const text = output.note.read(input);
    return typeof text === 'string' ? terminal.print(text) : undefined;
  };
}

const isStream = (input: unknown): input is TextStream =>
  is.isRecord(input) && 'readable' in input && typeof input.addListener === 'function';

const bytesOf = (stream: TextStream): Observable<Uint8Array> =>
  new Observable((subscriber) => {
    stream.addListener('data', (chunk) =>
      subscriber.next(typeof chunk === 'string' ? Buffer.from(chunk) : chunk),
    );
    if (is.hasMethods(stream, 'on'))
      (stream as Readable).on('error', (error) => subscriber.error(error));
  });

const shared = new WeakMap<object, SharedLog>();

/** Phones share a log if its source gives them all the same. Any other is read for each of them. */
function revisionsFor(lines: LogProps['lines'], keep: number): Observable<unknown> {
  const isReplayed = lines instanceof ReplaySubject;
  if (!isStream(lines) && !isReplayed && lines.constructor !== Subject)
    return revisionsOf(lines, 'log', createReviser);
  let log = shared.get(lines);
  // A ReplaySubject may still have the lines that a shorter log has forgotten.
  if (!log || (isReplayed && keep > log.keep)) {
    const source = isStream(lines) ? bytesOf(lines) : lines;
    log = new SharedLog(source, createReviser, isReplayed || isStream(lines), keep);
    shared.set(lines, log);
  }
  log.keepAtLeast(keep);
  return log;
}

const keepRule = is.keep(200);

const definition = widget('log', {
  rules: {
    note: output.note,
    items: revisions('strings, numbers or bytes'),
    keep: keepRule,
    height: is.positive,
  },
  plainItems: (items) => (items as readonly string[]).map(plainText),
  standIn({ id, note, items }, parts) {
    // Always as many lines, so that the label is given room for them from the start.
    const lines = items.slice(-LINES_ON_TAU).map(plainText);
    while (lines.length < LINES_ON_TAU) lines.push('');
    return captioned(parts, note, { kind: 'label', id, note: lines.join('\n') });
  },
});

/** Lines of text as they come. It follows its end unless the user has scrolled up. */
export function log<const Id extends string = never>(props: LogProps<Id>): Leaf<Id, 'note'> {
  const { lines, ...rest } = props;
  if (!isStream(lines) && !isObservable(lines)) {
    const fault = 'its lines must be an Observable or a Readable';
    throw badLayout(describe('log', props.id, props.note), fault);
  }
  const keep = Number(keepRule.read(props.keep) ?? keepRule.fallback);
  const renamed = { ...rest, items: revisionsFor(lines, keep) };
  return element(definition, renamed);
}
