// The sockets that have not paired yet, bounded in number and in the time that they may stay silent.
import { pastLimit } from '../protocol/limits';
import type { Context } from '../protocol/context';
import { deadline } from '../time/deadline';

/** Closes a socket: for a reason, or without one because the server is closing. */
type Close = (message?: string) => void;

export interface Handshake {
  /** It has said who it is, and may take its time over the code. */
  introduced(): void;
  /** It has paired, or has gone. */
  done(): void;
}

export interface UnpairedSockets {
  add(close: Close): Handshake;
  close(): void;
}

export function trackUnpaired(context: Context): UnpairedSockets {
  const handshakes = new Map<Handshake, Close>();

  function evict(handshake: Handshake, limit?: 'introduceMs' | 'unpaired'): void {
    const close = handshakes.get(handshake);
    const error = limit && pastLimit(context.limits, limit);
    handshake.done();
    close?.(error?.message);
    if (error) context.report(error, 'client');
  }

  return {
    add(close) {
      // The oldest goes, not the newest, or silent sockets could shut out those who have the key.
      const [oldest] = handshakes.size >= context.limits.unpaired ? handshakes.keys() : [];
      if (oldest) evict(oldest, 'unpaired');
      const wait = deadline(context.limits.introduceMs).subscribe(() =>
        evict(handshake, 'introduceMs'),
      );
      const handshake: Handshake = {
        introduced: () => wait.unsubscribe(),
        done() {
          wait.unsubscribe();
          handshakes.delete(handshake);
        },
      };
      handshakes.set(handshake, close);
      return handshake;
    },
    close() {
      for (const handshake of handshakes.keys()) evict(handshake);
    },
  };
}
