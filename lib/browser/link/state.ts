// The state of the link, for code that is far from the session.
import { BehaviorSubject, Subject } from 'rxjs';
import type { Client } from '../../client/client';
import type { Session, Status } from '../../client/session';

export const linkState$ = new BehaviorSubject<Status['state']>('away');

/** For code that is fetched later. */
export const client$ = new BehaviorSubject<Client | undefined>(undefined);

/** The connection is over, and with it all that it asked for. */
export const ended$ = new Subject<void>();

let session: Session | undefined;

export function watchLink(watched: Session): void {
  session = watched;
  session.status$.subscribe(({ state }) => state !== linkState$.value && linkState$.next(state));
}

/** Tells the program, on its `clientError$`, what the page could not do for an element. */
export const reportFault = (id: string, message: string): void =>
  session?.send({ type: 'ServerRequestProcessingError', id, message });
