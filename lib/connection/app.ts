import { isObservable } from 'rxjs';
import { isElement, isLayout, mention } from '../layout/widget';
import type { Connection } from './connection';
import { failApp, tearDown } from './lifecycle';
import type { LinkListener } from './link';
import type { Peer } from './peer';
import { nextTurn } from './turn';

/**
 * Runs once for each client. It may return an Observable, which is subscribed until the connection
 * ends, or a teardown (a function or a Subscription), or a promise of either. If it throws, rejects or errors, that connection alone is closed.
 */
export type App = (connection: Connection) => unknown;

const isTeardown = (result: unknown): result is Peer['teardown'] =>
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

function keep(peer: Peer, result: unknown): void {
  if (isElement(result) || isLayout(result)) {
    throw new TypeError(`it returned ${mention(result)}; give that to connection.show instead`);
  }
  if (isObservable(result)) {
    if (!peer.reason) peer.teardown = result.subscribe({ error: (error) => failApp(peer, error) });
  } else if (isTeardown(result)) {
    peer.teardown = result;
  }
  if (peer.reason) tearDown(peer);
}

export function runApp(app: App, connection: Connection, peer: Peer): void {
  try {
    const result = app(connection);
    if (!isThenable(result)) return keep(peer, result);
    if (!peer.reason) holdForOneTurn(peer, () => peer.reason !== undefined);
    Promise.resolve(result)
      .then((settled) => keep(peer, settled))
      .catch((error) => failApp(peer, error));
  } catch (error) {
    failApp(peer, error);
  }
}
