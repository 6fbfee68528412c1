import { TauError } from './errors';

/** What one client may cost. Past a limit, that client alone is refused, with the reason. */
export interface Limits {
  /** The size of a packet from a client. Default 1 MiB. */
  readonly packetBytes: number;
  /** Packets from a client, sustained. Two seconds' worth may come at once. Default 5,000. */
  readonly packetsPerSecond: number;
  /** The time that a client has to introduce itself. Default 10 s. */
  readonly introduceMs: number;
  /** What may wait for a client and cannot be merged. Pictures in use are extra. Default 16 MiB. */
  readonly backlogBytes: number;
  /** Connections, including those that are offline and may resume. Default 10,000. */
  readonly connections: number;
  /**
   * The elements of all connections that are offline. Past it, those that have been away longest
   * end, apart from the last one. Default 50,000.
   */
  readonly offlineElements: number;
  /** Sockets that have not paired yet. One more displaces the oldest. Default 2,000. */
  readonly unpaired: number;
  /** How deep elements may nest. Default 64. */
  readonly layoutDepth: number;
  /** How many elements a layout may have. Default 10,000. */
  readonly layoutElements: number;
  /** Uploads and downloads that one connection has under way. Default 8. */
  readonly transfers: number;
  /** How long an upload or download may wait to begin, or stand still. Default 60 s. */
  readonly transferIdleMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  packetBytes: 2 ** 20,
  packetsPerSecond: 5000,
  introduceMs: 10_000,
  backlogBytes: 16 * 2 ** 20,
  connections: 10_000,
  offlineElements: 50_000,
  unpaired: 2000,
  layoutDepth: 64,
  layoutElements: 10_000,
  transfers: 8,
  transferIdleMs: 60_000,
};

/** How many rows of one list a client may ask for, and how many more it may ask to keep. */
export const MAX_WINDOW_ROWS = 300;

const EXCESS: Record<keyof Limits, string> = {
  packetBytes: 'A packet was larger than # bytes',
  packetsPerSecond: 'The client sent more than # packets a second',
  introduceMs: 'The client did not introduce itself within # ms',
  backlogBytes: 'More than # bytes were waiting for the client',
  connections: 'The server already has # connections',
  offlineElements: 'The connections that are offline had more than # elements',
  unpaired: 'More than # clients were waiting to pair',
  layoutDepth: 'The layout is more than # elements deep',
  layoutElements: 'The layout has more than # elements',
  transfers: 'The connection already has # transfers under way',
  transferIdleMs: 'Nothing moved for # ms',
};

export const pastLimit = (limits: Limits, name: keyof Limits): TauError =>
  new TauError('limit', `${EXCESS[name].replace('#', String(limits[name]))} (limits.${name}).`);
