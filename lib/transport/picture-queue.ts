// What a link has yet to send while a large picture is among it. Its parts go as they are compressed.
// On a slow way, while the user is acting, they go one at a time so that small changes can pass between
// them. Over 2 Mbit/s that takes a tap's answer from 460 ms to 360, and makes a picture older.
import { AsyncSubject } from 'rxjs';
import type { Chunk } from '../connection/link';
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
  private hasStarted = false;
  private isWaiting = false;

  /** `wake` is called when `send` may be able to send more. */
  constructor(
    socket: BrowserSocket | undefined,
    private readonly frames: Frames,
    isInUse: boolean,
    private readonly wake: () => void,
  ) {
    this.isPaced = isInUse && socket?.interleaves === true && socket.isStream && frames.isSlow;
  }

  /** Whether another batch may be added now. */
  get canBePassed(): boolean {
    return this.isPaced;
  }

  /** Queues a batch, apart from what may go ahead of the pictures, which it gives back. */
  add(batch: Chunk[]): Chunk[] {
    const ahead = batch.filter((chunk) => !isOfPicture(chunk)) as string[];
    this.isPaced &&=
      (!this.hasPictures || ahead.length === batch.length) &&
      ahead.every((chunk) => INDEPENDENT.test(chunk)) &&
      ahead.reduce((length, chunk) => length + chunk.length + 1, 1) <= PART;
    this.hasPictures = true;
    this.messages = this.messages.concat(
      toMessages(this.isPaced ? batch.filter(isOfPicture) : batch),
    );
    return this.isPaced ? ahead : [];
  }

  /** Sends what can go now. */
  send(socket: BrowserSocket, compresses: boolean): void {
    if (this.isWaiting) return;
    // The next picture is not taken before there is room for it, so that it is a newer one.
    if (this.isPaced && this.frames.isFull) return;
    if (this.messages.length === 0) return void this.drop();
    let size = 0;
    for (let count = 0; this.messages.length > 0; count++) {
      const message = this.messages[0]!;
      const isPart = message instanceof PicturePart;
      // What names the picture goes at once after its last part.
      if (this.isPaced && isPart && count > 0) break;
      if (count === AT_ONCE) return this.wait(nextTurn);
      if (isPart && compresses && !message.deflated) return this.compress(message);
      this.messages.shift();
      size += this.transmit(socket, message, compresses);
    }
    if (!this.isPaced) return void this.drop();
    this.wait((resume) => setTimeout(resume, this.frames.sendingMs(size)));
  }

  /** Ends the queue, and gives what it had not sent. */
  drop(): (string | PicturePart)[] {
    const rest = this.messages.splice(0);
    this.done$.next();
    this.done$.complete();
    return rest;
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
    const place = this.isPaced ? 'only' : this.hasStarted ? 'later' : 'first';
    this.frames.add(text, bytes, size ?? bytes, place);
    this.hasStarted ||= isPart;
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
