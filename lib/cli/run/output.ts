import type { Key } from '../../data/keys';

const EVERY_MS = 40;
const MAX_BYTES = 2 ** 15;
const SKIPPED = Buffer.from('\n…\n');

/** Adds what a process prints to a key. Of a flood it keeps the latest, so the panel stays quick. */
export class Output {
  private waiting: Buffer = Buffer.alloc(0);
  private hasSkipped = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly key: Key) {}

  write(bytes: Buffer): void {
    this.hasSkipped ||= this.waiting.length + bytes.length > MAX_BYTES;
    this.waiting = Buffer.concat([this.waiting, bytes.subarray(-MAX_BYTES)]).subarray(-MAX_BYTES);
    this.timer ??= setTimeout(() => this.flush(), EVERY_MS);
  }

  flush(): void {
    const { waiting, hasSkipped } = this;
    clearTimeout(this.timer);
    [this.waiting, this.hasSkipped, this.timer] = [Buffer.alloc(0), false, undefined];
    if (hasSkipped)
      this.key.set(Buffer.concat([SKIPPED, waiting.subarray(waiting.indexOf('\n') + 1)]), 'append');
    else if (waiting.length > 0) this.key.set(waiting, 'append');
  }
}
