import type { Limits } from '../connection/limits';

/** An open socket. */
export interface Member {
  beat(): void;
}

/** The open sockets of one server, which share one timer for their heartbeats. */
export interface Roster {
  readonly limits: Limits;
  readonly heartbeatMs: number;
  join(member: Member): void;
  leave(member: Member): void;
  /** Resolves when no socket is open. */
  emptied(): Promise<void>;
}

/** How long a socket has to take its last bytes and say goodbye. */
export const GOODBYE_MS = 2000;

/** What a stranger may send in one packet. An introduction needs far less. */
const UNPAIRED_PACKET_BYTES = 16 * 1024;
const UNPAIRED_PACKETS_PER_SECOND = 50;

/** The limits for a client that has not paired. */
export const forStrangers = (limits: Limits): Limits => ({
  ...limits,
  packetBytes: Math.min(limits.packetBytes, UNPAIRED_PACKET_BYTES),
  packetsPerSecond: Math.min(limits.packetsPerSecond, UNPAIRED_PACKETS_PER_SECOND),
});

export function createRoster(limits: Limits, heartbeatMs: number): Roster {
  const members = new Set<Member>();
  const waiting: (() => void)[] = [];
  let timer: NodeJS.Timeout | undefined;
  return {
    limits,
    heartbeatMs,
    join(member) {
      members.add(member);
      timer ??= setInterval(() => members.forEach((each) => each.beat()), heartbeatMs).unref();
    },
    leave(member) {
      members.delete(member);
      if (members.size > 0) return;
      clearInterval(timer);
      timer = undefined;
      for (const resolve of waiting.splice(0)) resolve();
    },
    emptied: () => new Promise((resolve) => (members.size > 0 ? waiting.push(resolve) : resolve())),
  };
}
