// Requests that wait for a client's answer.
import type { ClientPacket } from '../protocol/client-packets';
import { TauError } from '../protocol/errors';
import type { ServerPacket } from '../protocol/server-packets';
import type { Peer } from './peer';

export interface Request {
  readonly packet: ServerPacket & { id: string };
  /** For a value: the slot's revision when it was asked for. */
  readonly revision?: number;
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
  { what, revision, timeoutMs = 5000 }: RequestOptions & { what: string; revision?: number },
): Promise<ClientPacket> {
  return new Promise((resolve, reject) => {
    if (peer.reason) return reject(closedError(what));
    const timer = setTimeout(
      () => {
        const message = `The client did not tell ${what} within ${timeoutMs} ms.`;
        pending.reject(new TauError('timeout', message));
      },
      Math.min(timeoutMs, 2 ** 31 - 1),
    );
    const forget = (): void => {
      clearTimeout(timer);
      peer.requests?.delete(pending);
    };
    const pending: Request = {
      packet,
      revision,
      resolve: (answer) => (forget(), resolve(answer)),
      reject: (error) => (forget(), reject(error.code === 'closed' ? closedError(what) : error)),
    };
    (peer.requests ??= new Set()).add(pending);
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

export function endRequests(peer: Peer): void {
  for (const pending of peer.requests ?? []) pending.reject(closedError('anything'));
}

/** A promise that nobody awaits must not end the process because a phone went away. */
export function mayBeIgnored<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
