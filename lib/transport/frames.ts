// The frames that a browser has not acknowledged. They are kept for a new socket, and their size
// says when to send more: whatever sits in a buffer on the way can no longer be made fresher.
import type { Chunk } from '../connection/link';
import { ACK_EVERY } from '../protocol/timing';

/** A page learns that the link is alive, and acknowledges, only between messages. */
const PART = 16 * 1024;

/** Up to this many bytes may be in flight with no wait. It must exceed `ACK_EVERY`. */
const UNPACED = 3 * 1024;

/** At this many, nothing more is sent. They take 190 ms at 256 kbit/s. */
const WINDOW = 6 * 1024;

const MAX_PAUSE_MS = 100;

interface Frame {
  readonly text: string;
  readonly bytes: number;
  readonly sentAt: number;
}

/** The messages that carry a batch of packets. */
export function toFrames(batch: Chunk[]): string[] {
  const whole = `[${batch.length === 1 ? String(batch[0]) : batch.join()}]`;
  if (whole.length <= PART) return [whole];
  return Array.from({ length: Math.ceil(whole.length / PART) }, (_, index) => {
    const end = (index + 1) * PART;
    return JSON.stringify({
      type: 'Part',
      text: whole.slice(end - PART, end),
      last: end >= whole.length,
    });
  });
}

export class Frames {
  private kept: Frame[] = [];
  private acknowledged = 0;
  private bytes = 0;
  private roundTripMs = 50;

  get unacknowledged(): string[] {
    return this.kept.map(({ text }) => text);
  }

  /** Whether the next batch may go at once. */
  get isClear(): boolean {
    return this.bytes <= UNPACED;
  }

  get isFull(): boolean {
    return this.bytes >= WINDOW;
  }

  /** The wait that spreads the window over a round trip. A burst would leave a stale gap after it. */
  get pauseMs(): number {
    const share = (this.kept.at(-1)?.bytes ?? 0) / UNPACED;
    return Math.min(MAX_PAUSE_MS, this.roundTripMs * share);
  }

  /** Gives the size of the frame. */
  add(text: string): number {
    const bytes = Buffer.byteLength(text);
    this.bytes += bytes;
    // Only a frame that calls for an acknowledgement can time a round trip.
    const frame = { text, bytes, sentAt: this.bytes >= ACK_EVERY ? performance.now() : 0 };
    // The first push would reserve room for 17, which an idle client never uses.
    if (this.kept.length === 0) this.kept = [frame];
    else this.kept.push(frame);
    return bytes;
  }

  /** Whether a client could have applied exactly this many frames. */
  has(frame: number): boolean {
    return frame >= this.acknowledged && frame <= this.acknowledged + this.kept.length;
  }

  /** Forgets the frames up to this one. False if that is no news. */
  acknowledge(frame: number): boolean {
    if (!this.has(frame) || frame === this.acknowledged) return false;
    const done = this.kept.splice(0, frame - this.acknowledged);
    const bytes = done.reduce((sum, each) => sum + each.bytes, 0);
    this.acknowledged = frame;
    this.bytes -= bytes;
    // A smaller amount was acknowledged at a heartbeat, which says nothing about the delay.
    if (bytes >= ACK_EVERY) this.roundTripMs = performance.now() - (done.at(-1)?.sentAt ?? 0);
    return true;
  }
}
