import { isObservable, Subscription, type TeardownLogic } from 'rxjs';
import { wrapError } from '../protocol/errors';
import type { Connection } from './connection';
import { end } from './lifecycle';
import type { LinkListener } from './link';
import type { Peer } from './peer';
import { nextTurn } from './turn';

/**
 * Runs once for each client. It may return an Observable, which is subscribed until the connection
 * ends, or a teardown (a function or a Subscription), or a promise of either. Anything else that it
 * returns is ignored. If it throws, rejects or errors, that connection alone is closed.
 */
export type App = (connection: Connection) => unknown;

const isTeardown = (result: unknown): result is TeardownLogic =>
  typeof result === 'function' ||
  (typeof result === 'object' && result !== null && 'unsubscribe' in result);

const isThenable = (result: unknown): result is PromiseLike<unknown> =>
  typeof result === 'object' && result !== null && 'then' in result;

/** An app that subscribes after an `await` would miss the packets that came with the introduction. */
function holdForOneTurn({ link }: Peer, isOver: () => boolean): void {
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

export function runApp(app: App, connection: Connection, peer: Peer): void {
  const fail = (error: unknown): void => {
    peer.host.report(wrapError('app-failed', 'The app failed', error), 'program');
    end(peer, 'error');
  };

  function keep(result: unknown): void {
    const isStream = isObservable(result);
    if (isStream ? peer.reason : !isTeardown(result)) return;
    const lifetime = new Subscription();
    lifetime.add(isStream ? result.subscribe({ error: fail }) : (result as TeardownLogic));
    const finish = (): void => {
      try {
        lifetime.unsubscribe();
      } catch (error) {
        fail(error);
      }
    };
    if (peer.reason) finish();
    else connection.closed$.subscribe(finish);
  }

  try {
    const result = app(connection);
    if (!isThenable(result)) return keep(result);
    if (!peer.reason) holdForOneTurn(peer, () => peer.reason !== undefined);
    Promise.resolve(result).then(keep).catch(fail);
  } catch (error) {
    fail(error);
  }
}
