// Talks to a program: its lines come in, and events go out.
import type { Readable, Writable } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { type Fault, formatFault, formatPath } from '../../data/faults';
import { checkText, isMeantForUs, obey } from '../../data/lines';
import { OUTPUT, type Panel } from '../../data/panel';
import type { Act } from '../../data/scope';
import { MAX_LINE, type Piece, Splitter } from '../../data/splitter';
import { Output } from './output';
import { echo, warn } from './terminal';

/** Past this, events are dropped until the program reads. */
const MAX_UNREAD = 2 ** 20;
/** How many of one line's faults are told. */
const MAX_FAULTS = 20;

/** A hold has ended, or a pad is back at its centre. */
const isLettingGo = ({ event, value }: Act): boolean =>
  event === 'hold' ? !value : event === 'change' && isDeepStrictEqual(value, { x: 0, y: 0 });

export class Talk {
  private readonly output: Output;
  /** The number of the line that is being obeyed. */
  private line: number | undefined;
  private hasSpoken = false;
  private hasLostText = false;
  private dropped = 0;

  constructor(
    private readonly panel: Panel,
    private readonly events: Writable,
  ) {
    this.output = new Output(panel.keys.get(OUTPUT));
    panel.event$.subscribe((event) => this.send(event));
    events.on('drain', () => {
      const { dropped } = this;
      this.dropped = 0;
      if (dropped > 0)
        this.refuse({
          path: [],
          message: `${dropped} events were dropped while the program did not read.`,
        });
    });
  }

  send(event: Act): void {
    const { events, panel } = this;
    // Letting go has room of its own, since it may stop a motor.
    const room = isLettingGo(event) ? 2 * MAX_UNREAD : MAX_UNREAD;
    if (events.writable && events.writableLength < room)
      return void events.write(`${JSON.stringify(event)}\n`);
    if (this.dropped++ === 0 && events.writable)
      warn('The program does not read its events, so new ones are dropped.');
    if (typeof event.connection === 'number' && !['join', 'leave'].includes(event.event))
      panel.toast('The program is not listening, so it was not told.', 'danger', event.connection);
  }

  /** Tells the program and the terminal of a fault, with the line that caused it if that is known. */
  refuse(fault: Fault): void {
    const { line } = this;
    warn(`${line ? `line ${line}: ` : ''}${formatFault(fault)}`);
    const path = formatPath(fault.path);
    this.send({ event: 'error', line, path, message: fault.message, time: Date.now() });
  }

  /** Obeys lines until the stream ends. Other text goes to the key `output` and to the terminal. */
  async listen(lines: Readable, terminal: Writable): Promise<void> {
    const splitter = new Splitter();
    const take = (pieces: Piece[]): Promise<void> =>
      this.print(Buffer.from(pieces.map((piece) => this.take(piece)).join('')), terminal);
    for await (const bytes of lines) await take(splitter.write(bytes as Buffer));
    await take(splitter.end());
    this.output.flush();
  }

  /** Passes on all of a stream, such as the program's stderr. */
  async relay(stream: Readable, terminal: Writable): Promise<void> {
    for await (const bytes of stream) await this.print(bytes as Buffer, terminal);
    this.output.flush();
  }

  private async print(bytes: Buffer, terminal: Writable): Promise<void> {
    if (bytes.length === 0) return;
    this.output.write(bytes);
    await echo(terminal, bytes);
  }

  /** Gives what is to be printed. */
  private take(piece: Piece): string {
    // A program that knows nothing of rx-tau may print JSON of its own.
    const isForUs = piece.kind === 'object' && (this.hasSpoken ||= isMeantForUs(piece.text));
    this.line = piece.line;
    for (const fault of this.read(piece, isForUs).slice(0, MAX_FAULTS)) this.refuse(fault);
    this.line = undefined;
    if (piece.kind === 'long' || isForUs) return '';
    return piece.kind === 'text' ? piece.text : `${piece.text}\n`;
  }

  /** Obeys a line that is for us, and gives the faults of any piece. */
  private read(piece: Piece, isForUs: boolean): Fault[] {
    if (piece.kind === 'long')
      return [{ path: [], message: `It is longer than ${MAX_LINE} characters.` }];
    if (!isForUs) return checkText(piece.text);
    if (!this.hasLostText && piece.text.includes('\ufffd')) {
      this.hasLostText = true;
      warn(`line ${piece.line}: Some of its text is not UTF-8, and shows as \ufffd.`);
    }
    return obey(piece.text, this.panel);
  }
}
