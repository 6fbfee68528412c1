// When the event loop was blocked. One timer serves all who ask, and runs only while somebody does.
const TICK_MS = 250;

/** A tick that comes this much too late shows a block. */
const LATE_MS = 100;
const MAX_BLOCKS = 64;

let blocks: { from: number; to: number }[] = [];
let tickedAt = 0;
let watchers = 0;
let timer: NodeJS.Timeout | undefined;

function tick(): void {
  const [from, to] = [tickedAt + TICK_MS, performance.now()];
  if (to - from > LATE_MS) blocks = [...blocks.slice(-MAX_BLOCKS), { from, to }];
  tickedAt = to;
}

/** Notes blocks until `unwatchBlocks` has been called as often. */
export function watchBlocks(): void {
  if (watchers++ > 0) return;
  [blocks, tickedAt] = [[], performance.now()];
  timer = setInterval(tick, TICK_MS).unref();
}

export function unwatchBlocks(): void {
  if (--watchers === 0) clearInterval(timer);
}

/** The time between two readings of `performance.now`, less that for which the loop was blocked. */
export function unblockedSince(then: number, now: number): number {
  // After a block, sockets may be read before the timer has its turn.
  if (now - tickedAt > TICK_MS + LATE_MS) tick();
  let ms = now - then;
  for (const { from, to } of blocks) if (to > then) ms -= to - Math.max(from, then);
  return ms;
}
