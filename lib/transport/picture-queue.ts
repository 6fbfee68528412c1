// What a link has yet to send while a large picture is among it. Its parts go as they are compressed.
// They go in bursts, each when the way has taken the last, so that small changes can pass between
// them and find no long queue. Over 2 Mbit/s that takes a tap's answer from 460 ms to 195.
import { AsyncSubject } from 'rxjs';
import type { Chunk } from '../connection/link';
import { ACK_EVERY } from '../protocol/timing';
import { nextTurn } from '../time/turn';
import type { BrowserSocket } from './browser-socket';
import { type Frames, PART, toFrames } from './frames';
import { PicturePart, partsOf } from './picture-parts';

/** So many parts are compressed at once, and sent in one turn of the event loop. */
const AT_ONCE = 8;

/** The packets that go with a picture, and those that neither need one nor change what it is for. */
const OF_A_PICTURE =
  /^\{"type":"(\w+ImageRef(ForElem)?"|SetProperty","id":"[^"]*","name":"(image|icon)")/;
const INDEPENDENT =
  /^\{"type":"(SetNote|SetEnabled|Set\w+Value|SetProperty|Append|Splice|Acts?\w+|Toast|Vibrate)"/;

const isOfPicture = (chunk: Chunk): boolean =>
  typeof chunk !== 'string' || OF_A_PICTURE.test(chunk);

/** The messages for a batch. Each large picture is a list of its own. */
export function toMessages(batch: readonly Chunk[]): (string | PicturePart)[] {
  const groups: (string[] | Uint8Array)[] = [];
  for (const chunk of batch) {
    const last = groups.at(-1);
    if (typeof chunk !== 'string') groups.push(chunk);
    else if (Array.isArray(last)) last.push(chunk);
    else groups.push([chunk]);
  }
  return groups.flatMap<string | PicturePart>((group) =>
    Array.isArray(group) ? toFrames(group) : partsOf(group),
  );
}

export const textOf = (message: string | PicturePart): string =>
  typeof message === 'string' ? message : message.text;

export class PictureQueue {
  /** Emits when all has been sent, or dropped. */
  readonly done$ = new AsyncSubject<void>();
  private messages: (string | PicturePart)[] = [];
  /** Whether it holds only pictures, and sends them at the pace of the way. */
  private isPaced: boolean;
  private hasPictures = false;
  /** The sizes are on the wire. `passed` is of the changes that have gone ahead since it began. */
  private burst = { sentAt: 0, size: 0, passed: 0, isWhole: false };
  private isWaiting = false;

  /** `wake` is called when `send` may be able to send more. */
  constructor(
    socket: BrowserSocket | undefined,
    private readonly frames: Frames,
    private readonly wake: () => void,
  ) {
    this.isPaced = socket?.interleaves === true && socket.isStream;
  }

  get canBePassed(): boolean {
    return this.isPaced;
  }

  /** Whether another batch may be added now. A flood waits for the next burst, to leave it room. */
  get takesBatch(): boolean {
    return this.isPaced && this.burst.passed < ACK_EVERY;
  }

  /** Queues a batch, apart from what may go ahead of the pictures, which it gives back. */
  add(batch: Chunk[]): Chunk[] {
    const ahead = batch.filter((chunk) => !isOfPicture(chunk)) as string[];
    const length = ahead.reduce((sum, chunk) => sum + chunk.length + 1, 1);
    this.isPaced &&=
      (!this.hasPictures || ahead.length === batch.length) &&
      ahead.every((chunk) => INDEPENDENT.test(chunk)) &&
      length <= PART;
    this.burst.passed += length;
    this.hasPictures = true;
    this.messages = this.messages.concat(
      toMessages(this.isPaced ? batch.filter(isOfPicture) : batch),
    );
    return this.isPaced ? ahead : [];
  }

  /** Sends what can go now. Gives the time to call again, unless `wake` or an acknowledgement is due. */
  send(socket: BrowserSocket, compresses: boolean, maxWindow: number): number {
    while (!this.isWaiting) {
      const { sentAt, size, passed, isWhole } = this.burst;
      if (isWhole) {
        const waitMs = this.frames.waitMsAfter({ sentAt, size: size + passed }, maxWindow);
        // Also after the last burst: the later the next picture is taken, the newer it is.
        if (this.isPaced && waitMs >= 1) return waitMs;
        this.burst = { sentAt: 0, size: 0, passed: 0, isWhole: false };
      }
      if (this.messages.length === 0) break;
      this.sendBurst(socket, compresses);
    }
    if (!this.isWaiting) this.drop();
    return Infinity;
  }

  /** Ends the queue, and gives what it had not sent. */
  drop(): (string | PicturePart)[] {
    const rest = this.messages.splice(0);
    this.done$.next();
    this.done$.complete();
    return rest;
  }

  private sendBurst(socket: BrowserSocket, compresses: boolean): void {
    const { messages, burst } = this;
    const room = this.isPaced ? this.frames.burstSize : Infinity;
    for (let count = 0; messages.length > 0; count++) {
      const message = messages[0]!;
      const isPart = message instanceof PicturePart;
      // A short last part does not wait, and nor does what names the picture.
      if (isPart && burst.size >= room && message.text.length > PART / 2) break;
      if (count === AT_ONCE) return this.wait(nextTurn);
      if (isPart && compresses && !message.deflated) return this.compress(message);
      messages.shift();
      if (burst.size === 0) burst.sentAt = performance.now();
      burst.size += this.transmit(socket, message, compresses);
    }
    burst.isWhole = true;
  }

  /** Gives the size on the wire. */
  private transmit(
    socket: BrowserSocket,
    message: string | PicturePart,
    compresses: boolean,
  ): number {
    const text = textOf(message);
    const bytes = Buffer.byteLength(text);
    const isPart = message instanceof PicturePart;
    const deflated = isPart ? message.deflated : undefined;
    const isCompressed = compresses && (isPart || bytes > PART);
    const size = isCompressed ? socket.sendCompressed(text, deflated) : undefined;
    if (size === undefined) socket.send(text, bytes);
    const place = this.burst.size > 0 ? 'later' : 'first';
    this.frames.add(text, bytes, size ?? bytes, place);
    return size ?? bytes;
  }

  private compress(first: PicturePart): void {
    this.wait((resume) => void first.deflate().then(resume));
    for (const each of this.messages.slice(1, AT_ONCE))
      if (each instanceof PicturePart) void each.deflate();
  }

  private wait(until: (resume: () => void) => unknown): void {
    this.isWaiting = true;
    until(() => {
      this.isWaiting = false;
      this.wake();
    });
  }
}
