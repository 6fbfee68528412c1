/** The longest wait between two tries to connect. */
export const RECONNECT_MS = 250;
/** A socket that owes an answer and is silent for this long is dead. An idle one is pinged as often. */
export const SILENCE_MS = 5000;
/** How long into an outage calls wait for its end. */
export const OUTAGE_WAIT_MS = 10_000;
/** The same, once the store is closing. */
export const CLOSING_WAIT_MS = 2000;
