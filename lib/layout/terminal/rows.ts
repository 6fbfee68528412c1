// The screen of a terminal and its cursor. It tells what has changed since it was last asked.
import { Revision } from './revision';
import { Row } from './row';

/** A longer line goes on in the next row, so an endless one costs no more than many short ones. */
export const WIDTH = 2000;
/** The rows of the screen. Those that have scrolled off its top cannot change. */
export const HEIGHT = 100;

type Part = 'after' | 'before' | 'all';

/** The rows of the screen that scroll: from `start` up to, but not including, `end`. */
interface Region {
  readonly start: number;
  readonly end: number;
}

const WHOLE: Region = { start: 0, end: HEIGHT };

const clamp = (value: number, min: number, max: number): number =>
  Math.max(min, Math.min(max, value));

export class Rows {
  /** The screen, down to the last row that has been used. */
  private lines: string[] = [];
  /** What has scrolled off since the changes were last taken. */
  private gone: string[] = [];
  /** The screen as the log has it, or undefined if the log must forget all that it has. */
  private told: string[] | undefined = [];
  /** The cursor's row, while it is being changed. */
  private open: Row | undefined;
  private x = 0;
  private y = 0;
  private saved = { x: 0, y: 0 };
  private region = WHOLE;
  /** Whether a program such as `watch` has taken the screen, and will give it back empty. */
  private isSecondScreen = false;

  write(text: string, style: string): void {
    for (const character of text) {
      if (this.x >= WIDTH) this.newLine();
      this.row.put(this.x++, character, style);
    }
  }

  /** Puts a whole line in the cursor's row, however long it is. */
  writeLine(line: string): void {
    this.open = undefined;
    this.reach(this.y);
    this.lines[this.y] = line;
    this.newLine();
  }

  newLine(): void {
    this.down();
    this.x = 0;
  }

  /** Goes to the start of a row that has no text yet. */
  freshLine(): void {
    this.close();
    if (this.y >= this.region.end) this.region = WHOLE;
    while (this.lines[this.y]) this.down();
    this.x = 0;
  }

  /** Goes one row down, or scrolls. */
  down(): void {
    this.close();
    this.reach(this.y);
    if (this.y === this.region.end - 1) this.scroll(1);
    else this.y = Math.min(this.y + 1, HEIGHT - 1);
  }

  /** Goes one row up, or scrolls. */
  up(): void {
    if (this.y === this.region.start) this.scroll(-1);
    else this.move(0, -1);
  }

  move(across: number, down: number): void {
    const { x, y, region, lines } = this;
    const lowest = Math.max(y, region === WHOLE ? lines.length : region.end - 1);
    this.moveTo(x + across, Math.min(y + down, lowest));
  }

  /** Counts from 0. */
  moveTo(column = this.x, row = this.y): void {
    if (row !== this.y) this.close();
    this.x = clamp(column, 0, WIDTH - 1);
    this.y = clamp(row, 0, HEIGHT - 1);
  }

  saveCursor(): void {
    this.saved = { x: this.x, y: this.y };
  }

  restoreCursor(): void {
    this.moveTo(this.saved.x, this.saved.y);
  }

  eraseInLine(part: Part): void {
    this.row.erase(part === 'after' ? this.x : 0, part === 'before' ? this.x + 1 : Infinity);
  }

  eraseCharacters(count: number): void {
    this.row.erase(this.x, this.x + count);
  }

  /** A negative count inserts blanks. */
  deleteCharacters(count: number): void {
    this.row.shift(this.x, count, WIDTH);
  }

  /** A negative count inserts empty rows. */
  deleteRows(count: number): void {
    const { y, region } = this;
    if (y >= region.start && y < region.end) this.shiftRows(y, count);
    this.x = 0;
  }

  eraseInScreen(part: Part): void {
    if (part === 'all' || (part === 'after' && this.x + this.y === 0)) return this.clear();
    this.eraseInLine(part);
    if (part === 'before') this.lines.fill('', 0, this.y);
    else this.lines.length = this.y + 1;
  }

  /** Moves the region's rows up, or with a negative count down. */
  scroll(count: number): void {
    const { start } = this.region;
    const gone = this.shiftRows(start, count);
    if (start === 0 && !this.isSecondScreen) this.gone.push(...gone);
  }

  setRegion(start: number, end = HEIGHT): void {
    if (start >= end - 1 || start >= HEIGHT - 1) return;
    // The program knows of a shorter screen than ours, on which the cursor is at most just below it.
    this.dropTop(this.y - end);
    this.region = start === 0 && end >= HEIGHT ? WHOLE : { start, end: Math.min(end, HEIGHT) };
    this.moveTo(0, 0);
  }

  /** The second screen starts below the lines so far. */
  useSecondScreen(isOn: boolean): void {
    if (isOn === this.isSecondScreen) return;
    if (isOn) this.dropTop(this.usedRows());
    this.isSecondScreen = true;
    this.clear();
    this.isSecondScreen = isOn;
    this.region = WHOLE;
  }

  reset(): void {
    this.isSecondScreen = false;
    this.region = WHOLE;
    this.clear();
    this.saveCursor();
  }

  takeChanges(): Revision<string> {
    const { lines, told, gone, region } = this;
    const screen = lines.slice(0, this.usedRows());
    // A status line below the region, such as apt's, follows the text with no empty rows between.
    let end = region.end;
    while (end > this.y && screen.length > region.end && screen[end - 1] === '') end--;
    if (end < region.end) screen.splice(end, region.end - end);
    const all = gone.length > 0 ? gone.concat(screen) : screen;
    let same = 0;
    while (same < all.length && all[same] === told?.[same]) same++;
    this.told = screen;
    this.gone = [];
    return new Revision(told ? told.length - same : Infinity, all.slice(same));
  }

  private get row(): Row {
    if (!this.open) this.reach(this.y);
    return (this.open ??= new Row(this.lines[this.y]));
  }

  /** Empty rows from the cursor on are not lines yet. */
  private usedRows(): number {
    const { lines, open, y } = this;
    if (open) lines[y] = open.toString();
    let count = lines.length;
    while (count > (this.isSecondScreen ? 0 : y) && lines[count - 1] === '') count--;
    return count;
  }

  private reach(row: number): void {
    while (this.lines.length <= row) this.lines.push('');
  }

  private close(): void {
    if (this.open) this.lines[this.y] = this.open.toString();
    this.open = undefined;
  }

  private clear(): void {
    this.lines = [];
    this.open = undefined;
    this.x = this.y = 0;
    if (this.isSecondScreen) return;
    this.gone = [];
    this.told = undefined;
  }

  /** Lets so many rows leave the screen, whose top is then the row after them. */
  private dropTop(count: number): void {
    if (count <= 0) return;
    this.close();
    this.gone.push(...this.lines.splice(0, count));
    this.y = Math.max(0, this.y - count);
    this.saved.y = Math.max(0, this.saved.y - count);
  }

  /** Moves the rows from `start` to the region's end up or down, and gives those that left upwards. */
  private shiftRows(start: number, count: number): string[] {
    const { lines } = this;
    const { end } = this.region;
    const blanks = Array<string>(Math.min(Math.abs(count), end - start)).fill('');
    this.close();
    if (count < 0) {
      if (start < lines.length) lines.splice(start, 0, ...blanks);
      lines.splice(end, blanks.length);
      return [];
    }
    if (lines.length > end) lines.splice(end, 0, ...blanks);
    return lines.splice(start, blanks.length);
  }
}
