// Figures on which the two ends must agree.

/** A client acknowledges each time that it has applied this many bytes. */
export const ACK_EVERY = 2048;

/** While a control is held, a client says so this often. */
export const HOLD_REPEAT_MS = 200;

/** A server lets go of a control about which it has heard nothing for this long. */
export const HOLD_EXPIRY_MS = 800;

/** An act does not count if it comes this much later than usual, unless the program says otherwise. */
export const EXPIRE_MS = 3000;

/** An act shows as waiting when its answer is this much later than usual. */
export const WAITING_MS = 500;

/** A client takes no more acts while an answer is this much later than usual. */
export const STALLED_MS = 2000;

/** A peer is dead at the beat after this many have gone unanswered. */
export const MAX_SILENT_BEATS = 2;

/** A longer timer would fire at once, in Node and in browsers. */
export const MAX_TIMER_MS = 2 ** 31 - 1;
