// The sockets that have not paired yet, bounded in number and in the time that they may stay silent.
import { pastLimit } from '../connection/limits';
import type { Host } from '../connection/peer';

/** Closes a visitor's socket: for a reason, or without one because the server is closing. */
type Dismiss = (message?: string) => void;

export interface Visit {
  /** It has said who it is, and may take its time over the code. */
  introduced(): void;
  /** It has been let in, or has gone. */
  leave(): void;
}

export interface Lobby {
  enter(dismiss: Dismiss): Visit;
  close(): void;
}

export function createLobby(host: Host): Lobby {
  const visits = new Map<Visit, Dismiss>();

  function expel(visit: Visit, limit?: 'introduceMs' | 'unpaired'): void {
    const dismiss = visits.get(visit);
    const error = limit && pastLimit(host.limits, limit);
    visit.leave();
    dismiss?.(error?.message);
    if (error) host.report(error, 'client');
  }

  return {
    enter(dismiss) {
      // The oldest goes, not the newest, or silent strangers could shut out those who have the key.
      const [oldest] = visits.size >= host.limits.unpaired ? visits.keys() : [];
      if (oldest) expel(oldest, 'unpaired');
      const timer = setTimeout(() => expel(visit, 'introduceMs'), host.limits.introduceMs);
      const visit: Visit = {
        introduced: () => clearTimeout(timer),
        leave() {
          clearTimeout(timer);
          visits.delete(visit);
        },
      };
      visits.set(visit, dismiss);
      return visit;
    },
    close() {
      for (const visit of visits.keys()) expel(visit);
    },
  };
}
