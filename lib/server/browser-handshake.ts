// A browser's handshake: it says hello with its key or code, and starts or resumes a connection.
import { newSecret } from '../connection/secret';
import type { Session } from '../connection/session';
import { TauError } from '../protocol/errors';
import type { Bye, Hello } from '../protocol/session';
import { BrowserLink } from '../transport/browser-link';
import type { BrowserSocket } from '../transport/browser-socket';
import { OWNER } from './pairing';
import { register, type Registry, makeRoom, tryCode } from './registry';

interface Resumable {
  /** What the page shows to resume. */
  token: string;
  readonly role: string;
  readonly link: BrowserLink;
  readonly session: Session;
}

/** What a client has proved. `key` is the owner's, for one that gave the code. */
interface Identity {
  readonly role: string;
  readonly key?: string;
}

const RETRY: Omit<Bye, 'type'> = { next: 'retry', message: '' };

/** Gives who the client is or, as text, why it must be asked for the code. */
function identify(registry: Registry, { key, code }: Hello, address?: string): Identity | string {
  const { pairing } = registry;
  if (!pairing) return { role: OWNER };
  const role = key === undefined ? undefined : pairing.roleOf(key);
  if (code === undefined) return role === undefined ? '' : { role };
  // The answer to a code holds the owner's key, so another role's key is no help here.
  const refusal = role === OWNER ? undefined : tryCode(registry, code, address);
  return refusal ?? { role: OWNER, key: pairing.key };
}

function attach(
  entry: Resumable,
  socket: BrowserSocket,
  { role, key }: Identity,
  frame?: number,
): void {
  const { link, token } = entry;
  link.attach(socket, { token, key, role: role === OWNER ? undefined : role }, frame);
}

/** Makes the function that takes each new socket. `build` names the page that this server serves. */
export function createBrowserHandshake(
  registry: Registry,
  build: string,
): (socket: BrowserSocket) => void {
  const byToken = new Map<string, Resumable>();

  function start(socket: BrowserSocket, { device }: Hello, identity: Identity): void {
    const message = makeRoom(registry);
    if (message) return socket.close({ next: 'retry', message });
    const { role } = identity;
    const link = new BrowserLink(registry.pool, registry.offlineLinks);
    const session = register(registry, link, device, role, () => byToken.delete(entry.token));
    const entry: Resumable = { token: newSecret(), role, link, session };
    byToken.set(entry.token, entry);
    attach(entry, socket, identity);
    registry.startApp(session);
  }

  function resume(
    entry: Resumable,
    socket: BrowserSocket,
    identity: Identity,
    frame?: number,
  ): void {
    const { link } = entry;
    // The server may not have noticed yet that the old socket is dead.
    link.broken('reset', false);
    if (!byToken.has(entry.token)) return socket.close(RETRY);
    if (frame === undefined) {
      // A copy of the page may have the old token too, and must get a connection of its own.
      byToken.delete(entry.token);
      byToken.set((entry.token = newSecret()), entry);
    }
    attach(entry, socket, identity, frame);
    link.event$.next({ type: 'resumed', wasReloaded: frame === undefined });
  }

  function receiveHello(socket: BrowserSocket, hello: Hello): void {
    if ((hello.build ?? build) !== build) return socket.close({ next: 'reload', message: '' });
    const identity = identify(registry, hello, socket.remoteAddress);
    if (typeof identity === 'string') return socket.close({ next: 'pair', message: identity });
    socket.trust();
    socket.inflates = hello.deflate === true;
    const named = byToken.get(hello.token ?? '');
    // The token of another role's connection counts as none, and leaves that connection alone.
    const entry = named?.role === identity.role ? named : undefined;
    const frame = entry?.link.canContinue(hello.frame) ? hello.frame : undefined;
    if (hello.takeOver) {
      // The client sends on without waiting, and what it sends is meant for that connection alone.
      if (!entry?.link.isOnline || frame === undefined) return socket.close(RETRY);
      return attach(entry, socket, identity, frame);
    }
    if (entry) {
      // Only the page itself knew what a layout of raw packets had become.
      const isLost = frame === undefined && entry.session.dialect.isRaw;
      if (!isLost && registry.offlineLinks.resumeMs > 0)
        return resume(entry, socket, identity, frame);
      entry.session.end('ended');
    }
    start(socket, hello, identity);
  }

  return (socket) => {
    const handshake = registry.unpaired.add((message = '') =>
      socket.close({ next: 'retry', message }),
    );
    socket.event$.subscribe((event) => {
      handshake.done();
      if (event.type === 'Hello') return receiveHello(socket, event);
      if (event.type === 'broken') return;
      const error =
        event.type === 'fault'
          ? event.error
          : new TauError('refused-peer', 'A peer was closed: its first message was not Hello.');
      registry.context.report(error, 'client');
      socket.close({ next: 'stay', message: error.message });
    });
  };
}
