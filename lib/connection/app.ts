import { isObservable, type Unsubscribable } from 'rxjs';
import { isElement, isLayout, mention } from '../layout/widget';
import { guard, isThenable, wrapError } from '../protocol/errors';
import type { Connection } from './connection';
import type { LinkListener } from './link';
import type { Session } from './session';
import { nextTurn } from '../time/turn';

/**
 * Runs once for each client. It may return an Observable, which is subscribed until the connection
 * ends, or a teardown (a function or a Subscription), or a promise of either. If it throws, rejects or errors, that connection alone is closed.
 */
export type App = (connection: Connection) => unknown;

/** An app that subscribes after an `await` would miss the packets that came with the introduction. */
function holdForOneTurn({ link }: Session, isOver: () => boolean): void {
  const { listener } = link;
  const held: (() => void)[] = [];
  link.listener = {
    packet: (packet) => held.push(() => listener.packet(packet)),
    fault: (error) => held.push(() => listener.fault(error)),
    offline: () => held.push(() => listener.offline?.()),
    resumed: (reloaded) => held.push(() => listener.resumed?.(reloaded)),
    lost: (reason, message) => held.push(() => listener.lost(reason, message)),
  } satisfies LinkListener;
  nextTurn(() => {
    if (!isOver()) link.listener = listener;
    for (const deliver of held) if (!isOver()) deliver();
  });
}

const isUnsubscribable = (result: unknown): result is Unsubscribable =>
  typeof result === 'object' && result !== null && 'unsubscribe' in result;

function fail(session: Session, error: unknown): void {
  session.report(wrapError('app-failed', 'The app failed', error), 'program');
  session.end('error');
}

/** Ends with the connection whatever the app returned. */
function keep(session: Session, result: unknown): void {
  if (isElement(result) || isLayout(result)) {
    throw new TypeError(`it returned ${mention(result)}; give that to connection.show instead`);
  }
  const error = (cause: unknown): void => fail(session, cause);
  const teardown = isObservable(result) ? !session.reason && result.subscribe({ error }) : result;
  if (typeof teardown === 'function') session.onEnd(() => guard(teardown as () => unknown, error));
  else if (isUnsubscribable(teardown))
    session.onEnd(() => guard(() => teardown.unsubscribe(), error));
}

export function runApp(app: App, connection: Connection, session: Session): void {
  try {
    const result = app(connection);
    if (!isThenable(result)) return keep(session, result);
    if (!session.reason) holdForOneTurn(session, () => session.reason !== undefined);
    Promise.resolve(result)
      .then((settled) => keep(session, settled))
      .catch((error) => fail(session, error));
  } catch (error) {
    fail(session, error);
  }
}
