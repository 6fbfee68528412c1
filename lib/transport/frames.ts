// The frames that a browser has not acknowledged. They are kept for a new socket, and they say
// when to send more: whatever sits in a buffer on the way can no longer be made fresher.
import type { Chunk } from '../connection/link';
import { ACK_EVERY } from '../protocol/timing';
import { isSameList } from '../protocol/values';
import { type Delivery, PathEstimate } from './path-estimate';

/** A page learns that the link is alive, and acknowledges, only between messages. */
export const PART = 16 * 1024;

/** How hard to compress a part. */
export const LEVEL = { level: 3 };

export const toPart = (text: string, last: boolean): string =>
  JSON.stringify({ type: 'Part', text, last });

/** Up to this many bytes may be in flight with no wait. It must exceed `ACK_EVERY`. */
const UNPACED = 3 * 1024;

/** Past this many, more goes only while acknowledgements are on time. They take 190 ms at 256 kbit/s. */
export const MIN_WINDOW = 6 * 1024;

/** The pause after a small batch. With less, a flood fills the window and leaves a stale gap after it. */
const MIN_PAUSE_MS = 16;
const MAX_PAUSE_MS = 100;

/** An acknowledgement may be this late before it means a queue or a stall. */
const SLACK_MS = 40;

/**
 * With a shorter round trip, waiting for each large batch still allows 30 a second, and nothing queues
 * in a busy page. That takes a tap's answer on a flooded screen from 91 ms to about 75.
 */
const NEAR_MS = 30;

/** A little under the rate that was measured, so that a queue drains. */
const SHARE_OF_RATE = 0.95;

/** A small change waits about this long behind a picture. */
const BURST_MS = 50;

/** The `sentAt` of a frame that was not timed. */
const UNTIMED = -1;

interface Frame extends Delivery {
  readonly text: string;
  /** Of the text, which is what the client counts. It is more than `size` if that was compressed. */
  readonly bytes: number;
  sentAt: number;
}

/** The last batch of several packets that was short enough for one message. */
let last = { batch: [] as Chunk[], texts: ['[]'] };

/**
 * The messages that carry a batch of packets. Clients that are sent the same batch share them, which
 * takes a tenth off the CPU of a broadcast.
 */
export function toFrames(batch: Chunk[]): readonly string[] {
  if (isSameList(batch, last.batch)) return last.texts;
  const whole = `[${batch.length === 1 ? String(batch[0]) : batch.join()}]`;
  if (whole.length <= PART)
    return batch.length > 1 ? (last = { batch, texts: [whole] }).texts : [whole];
  return Array.from({ length: Math.ceil(whole.length / PART) }, (_, index) => {
    const end = (index + 1) * PART;
    return toPart(whole.slice(end - PART, end), end >= whole.length);
  });
}

export class Frames {
  private kept: Frame[] = [];
  private acknowledged = 0;
  private bytes = 0;
  private path: PathEstimate | undefined;

  get unacknowledged(): string[] {
    return this.kept.map(({ text }) => text);
  }

  /** Whether the next batch may go at once, whatever the way is like. */
  get isClear(): boolean {
    return this.bytes <= UNPACED;
  }

  /** How many bytes of a picture to send at once: at least two parts, whose spacing shows the rate. */
  get burstSize(): number {
    return Math.max(1.2 * PART, BURST_MS * Math.max(this.rate, this.path?.apparentRate ?? 0));
  }

  /** In bytes a millisecond, or 0 until it is known. */
  get rate(): number {
    return this.path?.rate ?? 0;
  }

  /**
   * The time until the way has taken the last batch, and so has room for the next. Infinity means
   * that an acknowledgement must come first, as it must with `maxWindow` bytes in flight.
   */
  waitMs(maxWindow: number): number {
    const last = this.kept.at(-1);
    if (this.isClear || !last) return 0;
    const now = performance.now();
    const isSmall = this.bytes < MIN_WINDOW;
    const isNear = (this.path?.roundTripMs ?? 0) < NEAR_MS;
    if (!isSmall && (isNear || this.bytes >= maxWindow || this.isOverdue(now))) return Infinity;
    const sendingMs = this.sendingMs(last.batchSize);
    const pauseMs = Math.max(MIN_PAUSE_MS, isSmall ? Math.min(MAX_PAUSE_MS, sendingMs) : sendingMs);
    return Math.max(0, last.sentAt + pauseMs - now);
  }

  /** The same between the bursts of a picture. */
  waitMsAfter({ sentAt, size }: Pick<Delivery, 'sentAt' | 'size'>, maxWindow: number): number {
    const now = performance.now();
    if (this.bytes < MIN_WINDOW) return 0;
    if (this.bytes >= maxWindow || this.isOverdue(now)) return Infinity;
    return sentAt + this.sendingMs(size) - now;
  }

  /** The time that the way needs for so many bytes. */
  private sendingMs(size: number): number {
    return this.path ? size / (this.path.rate * SHARE_OF_RATE) : 0;
  }

  add(text: string, bytes: number, size: number, place: Delivery['place']): void {
    const before = place === 'later' ? this.kept.at(-1) : undefined;
    this.bytes += bytes;
    // Only a frame that calls for an acknowledgement can time a round trip.
    const sentAt = before?.sentAt ?? (this.bytes >= ACK_EVERY ? performance.now() : UNTIMED);
    const batchSize = size + (before?.batchSize ?? 0);
    const frame = { text, bytes, size, batchSize, sentAt, place };
    // The first push would reserve room for 17, which an idle client never uses.
    if (this.kept.length === 0) this.kept = [frame];
    else this.kept.push(frame);
  }

  /** Whether a client could have applied exactly this many frames. */
  has(frame: number): boolean {
    return frame >= this.acknowledged && frame <= this.acknowledged + this.kept.length;
  }

  /** Forgets the frames up to this one. False if that is no news. */
  acknowledge(frame: number): boolean {
    if (!this.has(frame) || frame === this.acknowledged) return false;
    const done = this.kept.splice(0, frame - this.acknowledged);
    let [bytes, size] = [0, 0];
    for (const each of done) {
      bytes += each.bytes;
      size += each.size;
    }
    this.acknowledged = frame;
    this.bytes -= bytes;
    const last = done.at(-1);
    // A smaller amount was acknowledged at a heartbeat, which says nothing about the delay.
    if (bytes >= ACK_EVERY && last && last.sentAt !== UNTIMED) {
      const delivery = { sentAt: last.sentAt, size, batchSize: last.batchSize, place: last.place };
      if (this.path) this.path.update(delivery, performance.now());
      else this.path = new PathEstimate(delivery, performance.now());
    }
    return true;
  }

  /** For a new socket, whose way may be another. */
  forgetPath(): void {
    this.path = undefined;
    for (const frame of this.kept) frame.sentAt = UNTIMED;
  }

  private isOverdue(now: number): boolean {
    let bytes = 0;
    const next = this.kept.find((frame) => (bytes += frame.bytes) >= ACK_EVERY);
    if (!next || !this.path) return true;
    return now > next.sentAt + next.batchSize / this.path.rate + this.path.roundTripMs + SLACK_MS;
  }
}
