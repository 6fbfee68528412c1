// The last rows of a terminal and its cursor. It tells what has changed since it was last asked.
import { Revision } from './revision';
import { Row } from './row';

/** A longer line goes on in the next row, so an endless one costs no more than many short ones. */
export const WIDTH = 2000;
/** How many rows up the cursor can go. */
const HEIGHT = 100;

const clamp = (value: number, min: number, max: number): number =>
  Math.max(min, Math.min(max, value));

export class Rows {
  private lines: string[] = [];
  /** The same rows as the log has them, or undefined if it must forget all that it has. */
  private told: string[] | undefined = [];
  /** The cursor's row, while it is being changed. */
  private open: Row | undefined;
  /** The cursor may be one row below the last. */
  private y = 0;
  private x = 0;

  private get top(): number {
    return Math.max(0, this.lines.length - HEIGHT);
  }

  private get row(): Row {
    return (this.open ??= new Row((this.lines[this.y] ??= '')));
  }

  private close(): void {
    if (this.open) this.lines[this.y] = this.open.toString();
    this.open = undefined;
  }

  write(text: string, style: string): void {
    for (const character of text) {
      if (this.x >= WIDTH) this.newLine();
      this.row.put(this.x++, character, style);
    }
  }

  /** Puts a whole line in the cursor's row, however long it is. */
  writeLine(line: string): void {
    this.open = undefined;
    this.lines[this.y] = line;
    this.newLine();
  }

  newLine(): void {
    this.close();
    this.lines[this.y++] ??= '';
    this.x = 0;
  }

  /** Goes to the start of a row that has no text yet. */
  freshLine(): void {
    this.close();
    while (this.lines[this.y]) this.y++;
    this.x = 0;
  }

  move(across: number, down: number): void {
    this.x = clamp(this.x + across, 0, WIDTH - 1);
    if (down === 0) return;
    this.close();
    this.y = clamp(this.y + down, this.top, this.lines.length);
  }

  /** Counts from 0. Without a row, the cursor stays in its own. */
  moveTo(column: number, row?: number): void {
    this.move(column - this.x, row === undefined ? 0 : this.top + row - this.y);
  }

  eraseInLine(part: 'after' | 'before' | 'all'): void {
    this.row.erase(part === 'after' ? this.x : 0, part === 'before' ? this.x + 1 : Infinity);
  }

  eraseBelow(): void {
    this.eraseInLine('after');
    this.lines.fill('', this.y + 1);
  }

  clear(): void {
    this.lines = [];
    this.told = this.open = undefined;
    this.x = this.y = 0;
  }

  takeChanges(): Revision<string> {
    const { lines, told, open, y, top } = this;
    if (open) lines[y] = open.toString();
    // Empty rows from the cursor on are not lines yet.
    let end = lines.length;
    while (end > y && lines[end - 1] === '') end--;
    let same = 0;
    while (same < end && lines[same] === told?.[same]) same++;
    const revision = new Revision(told ? told.length - same : Infinity, lines.slice(same, end));
    this.told = lines.slice(top, end);
    lines.splice(0, top);
    this.y -= top;
    return revision;
  }
}
