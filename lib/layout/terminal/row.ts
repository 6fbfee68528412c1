import { splitStyles } from '../../protocol/styled-text';

const RESET = '\x1b[0m';

/** A line of a terminal, taken apart so that any character can be written over. */
export class Row {
  private readonly characters: string[] = [];
  /** The code of each character's style. Plain text has the empty one. */
  private readonly styles: string[] = [];

  constructor(line = '') {
    let style = '';
    splitStyles(line).forEach((part, at) => {
      if (at % 2 === 1) style = part === RESET ? '' : part;
      else for (const character of part) this.put(this.characters.length, character, style);
    });
  }

  put(column: number, character: string, style: string): void {
    for (let at = this.characters.length; at < column; at++) this.put(at, ' ', '');
    this.characters[column] = character;
    this.styles[column] = style;
  }

  /** Blanks the columns from `from` up to, but not including, `to`. */
  erase(from: number, to = Infinity): void {
    const { characters, styles } = this;
    if (to >= characters.length) characters.length = styles.length = Math.min(from, styles.length);
    characters.fill(' ', from, to);
    styles.fill('', from, to);
  }

  /** Takes characters out, or with a negative `count` puts blanks in, and moves those after them. */
  shift(column: number, count: number, width: number): void {
    const { characters, styles } = this;
    if (column >= characters.length) return;
    const blanks = Math.min(width, Math.max(0, -count));
    characters.splice(column, count, ...Array<string>(blanks).fill(' '));
    styles.splice(column, count, ...Array<string>(blanks).fill(''));
    this.erase(width);
  }

  toString(): string {
    const parts: string[] = [];
    let current = '';
    this.characters.forEach((character, at) => {
      const style = this.styles[at] ?? '';
      if (style !== current) parts.push(style || RESET);
      parts.push(character);
      current = style;
    });
    return parts.join('') + (current && RESET);
  }
}
