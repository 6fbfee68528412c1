// A browser's handshake: it says hello with its key or code, and starts or resumes a connection.
import { newSecret } from '../connection/secret';
import type { Session } from '../connection/session';
import { TauError } from '../protocol/errors';
import type { Hello } from '../protocol/session';
import { type About, BrowserLink } from '../transport/browser-link';
import type { BrowserSocket } from '../transport/browser-socket';
import { admit, type Admitted, type Refused } from './devices/admission';
import { guessName } from './devices/names';
import { OWNER } from './pairing';
import { register, type Registry, makeRoom } from './registry';

const RETRY: Refused = { next: 'retry', message: '' };

const isOwn = ({ role, identity }: Session, admitted: Admitted): boolean =>
  role === admitted.role && (admitted.sharesKey === true || identity.id === admitted.id);

/** Makes the function that takes each new socket. `build` names the page that this server serves. */
export function createBrowserHandshake(
  registry: Registry,
  build: string,
): (socket: BrowserSocket) => void {
  const byToken = new Map<string, Session<BrowserLink>>();
  registry.context.ended$.subscribe(
    ({ link }) => link instanceof BrowserLink && byToken.delete(link.token),
  );

  const noCode = registry.pairing && !registry.pairing.code ? true : undefined;
  const about: About = { run: registry.run, noCode };

  function attach(
    link: BrowserLink,
    socket: BrowserSocket,
    { role, key }: Admitted,
    frame?: number,
  ): void {
    link.attach(socket, { key, noCode, role: role === OWNER ? undefined : role }, frame);
  }

  function start(socket: BrowserSocket, { device, agent }: Hello, admitted: Admitted): void {
    const message = makeRoom(registry);
    if (message) return socket.close({ next: 'retry', message });
    const link = new BrowserLink(registry.pool, registry.offlineLinks, about);
    const who = { ...admitted, name: guessName(agent) };
    const session = register(registry, link, device, who);
    byToken.set(link.token, session);
    attach(link, socket, admitted);
    registry.startApp(session);
  }

  function resume(
    session: Session<BrowserLink>,
    socket: BrowserSocket,
    admitted: Admitted,
    frame?: number,
  ): void {
    const { link } = session;
    // The server may not have noticed yet that the old socket is dead.
    link.broken('reset', false);
    if (!byToken.has(link.token)) return socket.close(RETRY);
    if (frame === undefined) {
      // A copy of the page may have the old token too, and must get a connection of its own.
      byToken.delete(link.token);
      byToken.set((link.token = newSecret()), session);
    }
    attach(link, socket, admitted, frame);
    link.event$.next({ type: 'resumed', wasReloaded: frame === undefined });
  }

  function letIn(socket: BrowserSocket, hello: Hello, admitted: Admitted): void {
    socket.trust();
    socket.inflates = hello.deflate === true;
    socket.interleaves = hello.device.features?.includes('interleave') ?? false;
    socket.isTimed = hello.device.features?.includes('acts') ?? false;
    const named = byToken.get(hello.token ?? '');
    // The token of somebody else's connection counts as none, and leaves that connection alone.
    const session = named && isOwn(named, admitted) ? named : undefined;
    const frame = session?.link.canContinue(hello.frame) ? hello.frame : undefined;
    if (hello.takeOver) {
      // The client sends on without waiting, and what it sends is meant for that connection alone.
      if (!session?.link.isOnline || frame === undefined) return socket.close(RETRY);
      return attach(session.link, socket, admitted, frame);
    }
    if (session) {
      // Only the page itself knew what a layout of raw packets had become.
      const isLost = frame === undefined && session.dialect.isRaw;
      if (!isLost && registry.offlineLinks.resumeMs > 0)
        return resume(session, socket, admitted, frame);
      session.end('ended');
    }
    start(socket, hello, admitted);
  }

  return (socket) => {
    const handshake = registry.unpaired.add((message = '') =>
      socket.close({ next: 'retry', message }),
    );
    let hasSaidHello = false;

    function answer(hello: Hello, verdict: Admitted | Refused): void {
      handshake.done();
      if (!socket.event$.isHeard) return;
      if (!('next' in verdict)) letIn(socket, hello, verdict);
      else socket.close(verdict.next === 'pair' ? { ...verdict, ...about } : verdict);
    }

    function receiveHello(hello: Hello): void {
      hasSaidHello = true;
      if ((hello.build ?? build) !== build) return answer(hello, { next: 'reload', message: '' });
      const verdict = admit(registry, hello, socket.remoteAddress);
      if (verdict instanceof Promise) void verdict.then((settled) => answer(hello, settled));
      else answer(hello, verdict);
    }

    socket.event$.subscribe((event) => {
      // An invitation is being checked, and what comes before the answer is meant for nobody.
      if (hasSaidHello && event.type !== 'broken') return;
      if (event.type === 'Hello') return receiveHello(event);
      handshake.done();
      if (event.type === 'broken') return socket.close();
      const error =
        event.type === 'fault'
          ? event.error
          : new TauError('refused-peer', 'A peer was closed: its first message was not Hello.');
      registry.context.report(error, 'client');
      socket.close({ next: 'stay', message: error.message });
    });
  };
}
