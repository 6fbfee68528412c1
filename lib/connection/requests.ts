// Requests that wait for a client's answer.
import {
  asyncScheduler,
  mergeMap,
  Observable,
  race,
  type Subscriber,
  take,
  throwError,
  throwIfEmpty,
} from 'rxjs';
import type { ClientPacket } from '../protocol/client-packets';
import { TauError } from '../protocol/errors';
import type { ServerPacketOf } from '../protocol/server-packets';
import { MAX_TIMER_MS } from '../protocol/timing';
import { deadline } from '../time/deadline';

type RequestPacket = ServerPacketOf<'GetValue' | 'GetLayoutElemPosition'>;

export interface Request {
  readonly packet: RequestPacket;
  /** Ends the sentence "The client did not tell …". */
  readonly what: string;
  readonly timeoutMs?: number;
  /** For a value: whether the program has changed the input since it asked. */
  readonly isOutdated?: () => boolean;
}

/** A request, and whoever waits for its answer. */
export interface Pending extends Request {
  readonly answer: Subscriber<ClientPacket>;
}

export class Requests {
  private readonly waiting = new Set<Pending>();
  /** For each input, the last request for its value that timed out. */
  private readonly overdue = new Map<string, Pending>();
  private isEnded = false;

  constructor(private readonly send: (packet: RequestPacket) => void) {}

  /** Sends a request, and emits its answer. Errors with `timeout` or `closed` if there is none. */
  ask(request: Request): Observable<ClientPacket> {
    const { packet, what, timeoutMs = 5000, isOutdated } = request;
    let pending: Pending;
    const answer$ = new Observable<ClientPacket>((answer) => {
      if (this.isEnded) return answer.complete();
      this.waiting.add((pending = { ...request, answer }));
      if (isOutdated) this.overdue.delete(packet.id);
      this.send(packet);
      return () => this.waiting.delete(pending);
    });
    const giveUp = (): TauError => {
      if (isOutdated) this.overdue.set(packet.id, pending);
      return new TauError('timeout', `The client did not tell ${what} within ${timeoutMs} ms.`);
    };
    const silence$ = deadline(Math.min(Math.max(1, timeoutMs), MAX_TIMER_MS), asyncScheduler);
    return race(answer$, silence$.pipe(mergeMap(() => throwError(giveUp)))).pipe(
      take(1),
      throwIfEmpty(
        () => new TauError('closed', `The connection ended before the client told ${what}.`),
      ),
    );
  }

  /** The oldest request that an answer fits. */
  find(id: string, type?: RequestPacket['type']): Pending | undefined {
    return [...this.waiting].find(
      ({ packet }) => packet.id === id && (!type || packet.type === type),
    );
  }

  /** The request that a value answers. It may have timed out, and its answer is no fresher for that. */
  findForValue(id: string): Pending | undefined {
    const overdue = this.overdue.get(id);
    this.overdue.delete(id);
    return this.find(id, 'GetValue') ?? overdue;
  }

  end(): void {
    this.isEnded = true;
    for (const { answer } of this.waiting) answer.complete();
  }
}
