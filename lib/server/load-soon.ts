// The built package loads the code for clients when it is first used: see scripts/join.js.
import '../time/turn'; // It takes its timer at load, which must be before a test can fake that.
import { acceptTau } from './tau-handshake';

const DELAY_MS = 1000;

// Taken now, so that a program's tests do not find this timer among those that they fake.
const { setTimeout, clearTimeout } = globalThis;

/**
 * Loads that code after a second anyway, since an update may replace its file long before a client
 * comes. Gives the function that cancels it.
 */
export function loadSoon(): () => void {
  const timer = setTimeout(() => acceptTau, DELAY_MS).unref();

  return () => clearTimeout(timer);
}
