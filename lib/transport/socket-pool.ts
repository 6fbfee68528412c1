import type { Limits } from '../protocol/limits';

/** An open socket. */
export interface PooledSocket {
  beat(): void;
}

/** The open sockets of one server, which share one timer for their heartbeats. */
export interface SocketPool {
  readonly limits: Limits;
  readonly heartbeatMs: number;
  add(socket: PooledSocket): void;
  remove(socket: PooledSocket): void;
  /** Resolves when no socket is open. */
  emptied(): Promise<void>;
}

/** How long a socket has to take its last bytes and say goodbye. */
export const GOODBYE_MS = 2000;

/** What an unpaired client may send in one packet. An introduction needs far less. */
const UNPAIRED_PACKET_BYTES = 16 * 1024;
const UNPAIRED_PACKETS_PER_SECOND = 50;

/** The limits for a client that has not paired. */
export const unpairedLimits = (limits: Limits): Limits => ({
  ...limits,
  packetBytes: Math.min(limits.packetBytes, UNPAIRED_PACKET_BYTES),
  packetsPerSecond: Math.min(limits.packetsPerSecond, UNPAIRED_PACKETS_PER_SECOND),
});

export function createSocketPool(limits: Limits, heartbeatMs: number): SocketPool {
  const sockets = new Set<PooledSocket>();
  const waiting: (() => void)[] = [];
  let timer: NodeJS.Timeout | undefined;
  return {
    limits,
    heartbeatMs,
    add(socket) {
      sockets.add(socket);
      timer ??= setInterval(() => sockets.forEach((each) => each.beat()), heartbeatMs).unref();
    },
    remove(socket) {
      sockets.delete(socket);
      if (sockets.size > 0) return;
      clearInterval(timer);
      timer = undefined;
      for (const resolve of waiting.splice(0)) resolve();
    },
    emptied: () => new Promise((resolve) => (sockets.size > 0 ? waiting.push(resolve) : resolve())),
  };
}
