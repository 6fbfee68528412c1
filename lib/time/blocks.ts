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

/** Notes blocks until the result is called. */
export function watchBlocks(): () => void {
  if (watchers++ === 0) {
    [blocks, tickedAt] = [[], performance.now()];
    timer = setInterval(tick, TICK_MS).unref();
  }
  return () => {
    if (--watchers === 0) clearInterval(timer);
  };
}

/** The time since a reading of `performance.now`, less that for which the loop was blocked. */
export function unblockedSince(then: number): number {
  // After a block, sockets may be read before the timer has its turn.
  if (performance.now() - tickedAt > TICK_MS + LATE_MS) tick();
  return blocks.reduce(
    (ms, { from, to }) => ms - Math.max(0, to - Math.max(from, then)),
    performance.now() - then,
  );
}
