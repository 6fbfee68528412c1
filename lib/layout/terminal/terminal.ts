// Turns what a program writes into lines, as a terminal would show them. @xterm/headless would need
// a width and a height, which a log does not have, and gives its result only in a later turn.
/* eslint-disable no-control-regex */
import { restyle } from './pen';
import type { Revision } from './revision';
import { Rows, WIDTH } from './rows';

/** The syntax of ECMA-48. An escape matches even when its end is missing. */
const TOKEN = new RegExp(
  [
    /(?<text>[^\0-\x08\n-\x1f\x7f-\x9f]+)/,
    /\x1b\[(?<parameters>[ -?]{0,256})(?<command>[@-~])?/,
    // A title, a link's address or a picture. `ESC \` also ends one, as an escape of its own.
    /(?<opener>\x1b[\]PX^_])[^\x07\x1b\n]*(?<bell>\x07)?/,
    /\x1b[ -/]{0,4}(?<final>[0-~])?/,
    /[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const NEEDS_A_TERMINAL = /[\0-\x08\v-\x1f\x7f-\x9f]/;

export class Terminal {
  private readonly rows = new Rows();
  private readonly decoder = new TextDecoder();
  private style = '';
  private savedStyle = '';
  private lastText = '';
  /** The start of an escape whose end has not come yet. */
  private unfinished = '';

  /** Takes the next piece of a stream of UTF-8, which may be cut anywhere. */
  write(bytes: Uint8Array): Revision<string> {
    this.unfinished = this.interpret(
      this.unfinished + this.decoder.decode(bytes, { stream: true }),
    );
    return this.rows.takeChanges();
  }

  /** Takes whole lines. The line break after the last one may be left out. */
  print(text: string): Revision<string> {
    const { rows } = this;
    const body = text.endsWith('\n') ? text.slice(0, -1) : text;
    rows.freshLine();
    if (this.style || NEEDS_A_TERMINAL.test(body)) {
      this.interpret(body);
      rows.newLine();
    } else {
      for (const line of body.split('\n')) rows.writeLine(line);
    }
    return rows.takeChanges();
  }

  /** Gives back an escape that is cut off by the end of the input. */
  private interpret(input: string): string {
    const { rows } = this;
    for (const { 0: token, index, groups = {} } of input.matchAll(TOKEN)) {
      const { text, parameters = '', command, opener, bell, final } = groups;
      if (text) rows.write((this.lastText = text), this.style);
      else if (command) this.obey(command, parameters);
      else if (token === '\n') rows.newLine();
      else if (token === '\r') rows.moveTo(0);
      else if (token === '\b') rows.move(-1, 0);
      else if (final && token.length === 2) this.escape(final);
      else if (token[0] === '\x1b' && !bell && !final && index + token.length === input.length)
        return opener ?? token;
    }
    return '';
  }

  private escape(final: string): void {
    const { rows } = this;
    switch (final) {
      case '7':
        this.savedStyle = this.style;
        return rows.saveCursor();
      case '8':
        this.style = this.savedStyle;
        return rows.restoreCursor();
      case 'D':
        return rows.down();
      case 'E':
        return rows.newLine();
      case 'M':
        return rows.up();
      case 'c':
        this.style = this.savedStyle = '';
        return rows.reset();
    }
  }

  private obey(command: string, parameters: string): void {
    const { rows } = this;
    if (/^\?(47|1047|1049)$/.test(parameters) && 'hl'.includes(command))
      return rows.useSecondScreen(command === 'h');
    // The rest are private to some terminal, such as the one that hides the cursor.
    if (!/^[\d;:]*$/.test(parameters)) return;
    if (command === 'm') return void (this.style = restyle(this.style, parameters));
    const [first = 0, second = 0] = parameters.split(';').map((each) => parseInt(each) || 0);
    const count = Math.max(1, first);
    const part = first === 0 ? 'after' : first === 1 ? 'before' : 'all';
    switch (command) {
      case 'A':
        return rows.move(0, -count);
      case 'B':
        return rows.move(0, count);
      case 'C':
        return rows.move(count, 0);
      case 'D':
        return rows.move(-count, 0);
      case 'E':
        return rows.move(-Infinity, count);
      case 'F':
        return rows.move(-Infinity, -count);
      case 'G':
      case '`':
        return rows.moveTo(count - 1);
      case 'd':
        return rows.moveTo(undefined, count - 1);
      case 'H':
      case 'f':
        return rows.moveTo(Math.max(1, second) - 1, count - 1);
      case 's':
        return rows.saveCursor();
      case 'u':
        return rows.restoreCursor();
      case 'J':
        return first > 2 ? undefined : rows.eraseInScreen(part);
      case 'K':
        return rows.eraseInLine(part);
      case 'X':
        return rows.eraseCharacters(count);
      case 'P':
        return rows.deleteCharacters(count);
      case '@':
        return rows.deleteCharacters(-count);
      case 'M':
        return rows.deleteRows(count);
      case 'L':
        return rows.deleteRows(-count);
      case 'S':
        return rows.scroll(count);
      case 'T':
        return rows.scroll(-count);
      case 'r':
        return rows.setRegion(count - 1, second || undefined);
      case 'b': {
        const last = [...this.lastText.slice(-2)].at(-1) ?? '';
        return rows.write(last.repeat(Math.min(count, WIDTH)), this.style);
      }
    }
  }
}
