/**
 * Runs a function in the next turn of the event loop. It is taken at load, so that a program's
 * tests may fake the timers without holding up every connection's writes.
 */
export const nextTurn: (run: () => void) => unknown = setImmediate;
