// The state behind one Connection. A server may hold thousands of idle ones, so all that is
// optional is made on first use.
import { EMPTY, type Observable, Subject, type Unsubscribable } from 'rxjs';
import type { ClientPacket } from '../protocol/client-packets';
import type { TauError } from '../protocol/errors';
import type { Value } from '../protocol/values';
import type { Device } from './device';
import type { Question } from './dialogs';
import type { Limits } from './limits';
import type { CloseReason, Link } from './link';
import type { Outbound } from './outbound';
import type { Pictures } from './pictures';
import type { Request } from './requests';
import type { Scene } from './scene';
import type { RunningSensor } from './sensors';

/** A value that a client has sent and the layout allows. */
export interface ValueUpdate {
  /** The input. */
  readonly id: string;
  /** What it holds. */
  readonly value: Value;
  /** True for an edit or a button's `reports`; false for the answer to a request. */
  readonly automatic: boolean;
}

/** Something that a client could not do. `id` is the element, picture or sensor that it concerns. */
export type ClientError = TauError & { readonly id: string };

/** What all the connections of a server share. */
export interface Host {
  readonly limits: Limits;
  /** `blame` says whose fault it is. The program's own faults must not pass unseen. */
  report(error: TauError, blame: 'program' | 'client'): void;
}

interface Events {
  packet: ClientPacket;
  click: string;
  value: ValueUpdate;
  page: string;
  clientError: ClientError;
  online: boolean;
  closed: CloseReason;
}

export interface Peer {
  readonly host: Host;
  readonly link: Link;
  readonly outbound: Outbound;
  readonly events: { [K in keyof Events]?: Subject<Events[K]> };
  device: Device;
  isOnline: boolean;
  /** Why it ended, once it has. */
  reason?: CloseReason;
  /** What `show` has put on the screen. */
  scene?: Scene;
  /** The program has sent a layout of its own, so there is no scene to hold the client to. */
  isRaw?: boolean;
  /** The last number that was used in an id of the library's making. */
  serial: number;
  pictures?: Pictures;
  requests?: Set<Request>;
  /** For each input, the last request for its value that timed out. */
  overdue?: Map<string, Request>;
  questions?: Question[];
  sensors?: Map<number, RunningSensor>;
  /** Whether a TAU client has been sent a layout yet. */
  isPainted?: boolean;
  keepsAwake?: boolean;
  /** What the app returned, to be ended with the connection. */
  teardown?: Unsubscribable | (() => unknown);
  /** Called once, when the connection has ended. */
  onEnd?: () => void;
}

export function eventsOf<K extends keyof Events>(peer: Peer, name: K): Observable<Events[K]> {
  if (peer.reason) return EMPTY;
  const events: { [P in K]?: Subject<Events[P]> } = peer.events;
  return (events[name] ??= new Subject<Events[K]>()).asObservable();
}

export function reportClientError(peer: Peer, id: string, error: TauError): void {
  peer.events.clientError?.next(Object.assign(error, { id }));
}
