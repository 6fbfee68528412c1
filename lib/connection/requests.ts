// Requests that wait for a client's answer.
import type { ClientPacket } from '../protocol/client-packets';
import { TauError } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';
import { MAX_TIMER_MS } from '../protocol/timing';
import type { Peer } from './peer';

export interface Request {
  readonly packet: ServerPacket & { id: string };
  /** For a value: whether the program has changed the input since it asked. */
  readonly isOutdated?: () => boolean;
  resolve(answer: ClientPacket): void;
  reject(error: TauError): void;
}

/** The options of a request to the client. */
export interface RequestOptions {
  /** How long to wait for the answer. Default 5 s. */
  readonly timeoutMs?: number;
}

const closedError = (what: string): TauError =>
  new TauError('closed', `The connection ended before the client told ${what}.`);

/** Sends a packet and waits for its answer. `what` ends the sentence "The client did not tell …". */
export function request(
  peer: Peer,
  packet: Request['packet'],
  {
    what,
    isOutdated,
    timeoutMs = 5000,
  }: RequestOptions & Pick<Request, 'isOutdated'> & { what: string },
): Promise<ClientPacket> {
  return new Promise((resolve, reject) => {
    if (peer.reason) return reject(closedError(what));
    const timer = setTimeout(
      () => {
        const message = `The client did not tell ${what} within ${timeoutMs} ms.`;
        pending.reject(new TauError('timeout', message));
        if (isOutdated) (peer.overdue ??= new Map()).set(packet.id, pending);
      },
      Math.min(timeoutMs, MAX_TIMER_MS),
    );
    const forget = (): void => {
      clearTimeout(timer);
      peer.requests?.delete(pending);
    };
    const pending: Request = {
      packet,
      isOutdated,
      resolve: (answer) => (forget(), resolve(answer)),
      reject: (error) => (forget(), reject(error.code === 'closed' ? closedError(what) : error)),
    };
    (peer.requests ??= new Set()).add(pending);
    if (isOutdated) peer.overdue?.delete(packet.id);
    peer.outbound.post(packet);
  });
}

/** The oldest request that an answer fits. */
export function findRequest(
  peer: Peer,
  id: string,
  type?: ServerPacket['type'],
): Request | undefined {
  for (const pending of peer.requests ?? []) {
    if (pending.packet.id === id && (!type || pending.packet.type === type)) return pending;
  }
  return undefined;
}

/** The request that a value answers. It may have timed out, and its answer is no fresher for that. */
export function takeValueRequest(peer: Peer, id: string): Request | undefined {
  const overdue = peer.overdue?.get(id);
  peer.overdue?.delete(id);
  return findRequest(peer, id, 'GetValue') ?? overdue;
}

export function endRequests(peer: Peer): void {
  for (const pending of peer.requests ?? []) pending.reject(closedError('anything'));
}

/** A promise that nobody awaits must not end the process because a phone went away. */
export function mayBeIgnored<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
