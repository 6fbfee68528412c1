import { isObservable, type Unsubscribable } from 'rxjs';
import { isElement, isLayout, mention } from '../layout/widget';
import { isThenable } from '../protocol/errors';
import type { Connection } from './connection';
import type { Session } from './session';

/**
 * Runs once for each client. It may return an Observable, which is subscribed until the connection
 * ends, or a teardown (a function or a Subscription), or a promise of either. If it throws, rejects or errors, that connection alone is closed.
 */
export type App = (connection: Connection) => unknown;

const isUnsubscribable = (result: unknown): result is Unsubscribable =>
  typeof result === 'object' && result !== null && 'unsubscribe' in result;

/** Ends with the connection whatever the app returned. */
function keep(session: Session, result: unknown): void {
  if (isElement(result) || isLayout(result)) {
    throw new TypeError(`it returned ${mention(result)}; give that to connection.show instead`);
  }
  const teardown = isObservable(result)
    ? !session.reason && result.subscribe({ error: (error) => session.fail(error) })
    : result;
  if (typeof teardown === 'function') session.keep(teardown as () => unknown);
  else if (isUnsubscribable(teardown)) session.keep(teardown);
}

export function runApp(app: App, connection: Connection, session: Session): void {
  try {
    const result = app(connection);
    if (!isThenable(result)) return keep(session, result);
    // An app that subscribes after an `await` would miss the packets that came with the introduction.
    if (!session.reason) session.holdForOneTurn();
    Promise.resolve(result)
      .then((settled) => keep(session, settled))
      .catch((error) => session.fail(error));
  } catch (error) {
    session.fail(error);
  }
}
