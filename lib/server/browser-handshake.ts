// A browser's handshake: it says hello with its key or code, and starts or resumes a connection.
import { randomBytes } from 'node:crypto';
import { end } from '../connection/lifecycle';
import type { Peer } from '../connection/peer';
import { TauError } from '../protocol/errors';
import type { Bye, Hello } from '../protocol/session';
import { BrowserLink } from '../transport/browser-link';
import type { BrowserSocket } from '../transport/browser-socket';
import { register, type Registry, makeRoom, tryCode } from './registry';

interface Resumable {
  /** What the page shows to resume. */
  token: string;
  readonly link: BrowserLink;
  readonly peer: Peer;
}

type Refusal = Omit<Bye, 'type'>;

const newToken = (): string => randomBytes(16).toString('base64url');

function checkPairing(
  registry: Registry,
  { key, code }: Hello,
  address?: string,
): Refusal | undefined {
  if (!registry.pairing || (key !== undefined && registry.pairing.hasKey(key))) return undefined;
  const message = code === undefined ? '' : tryCode(registry, code, address);
  return message === undefined ? undefined : { next: 'pair', message };
}

/** Makes the function that takes each new socket. `build` names the page that this server serves. */
export function createBrowserHandshake(
  registry: Registry,
  build: string,
): (socket: BrowserSocket) => void {
  const byToken = new Map<string, Resumable>();

  function start(socket: BrowserSocket, { device }: Hello, key?: string): void {
    const message = makeRoom(registry);
    if (message) return socket.close({ next: 'retry', message });
    const link = new BrowserLink(registry.pool, registry.offlineLinks);
    const peer = register(registry, link, device, () => byToken.delete(entry.token));
    const entry: Resumable = { token: newToken(), link, peer };
    byToken.set(entry.token, entry);
    link.attach(socket, { token: entry.token, key });
    registry.startApp(peer);
  }

  function resume(entry: Resumable, socket: BrowserSocket, frame?: number, key?: string): void {
    const { link } = entry;
    // The server may not have noticed yet that the old socket is dead.
    link.broken('reset', false);
    if (!byToken.has(entry.token)) return socket.close({ next: 'retry', message: '' });
    if (frame === undefined) {
      // A copy of the page may have the old token too, and must get a connection of its own.
      byToken.delete(entry.token);
      byToken.set((entry.token = newToken()), entry);
    }
    link.attach(socket, { token: entry.token, key }, frame);
    link.listener.resumed?.(frame === undefined);
  }

  function receiveHello(socket: BrowserSocket, hello: Hello): void {
    if ((hello.build ?? build) !== build) return socket.close({ next: 'reload', message: '' });
    const refusal = checkPairing(registry, hello, socket.remoteAddress);
    if (refusal) return socket.close(refusal);
    socket.trust();
    const key = hello.code === undefined ? undefined : registry.pairing?.key;
    const entry = byToken.get(hello.token ?? '');
    if (entry) {
      const frame = entry.link.canContinue(hello.frame) ? hello.frame : undefined;
      // Only the page itself knew what a layout of raw packets had become.
      const isLost = frame === undefined && entry.peer.isRaw;
      if (!isLost && registry.offlineLinks.resumeMs > 0) return resume(entry, socket, frame, key);
      end(entry.peer, 'ended');
    }
    start(socket, hello, key);
  }

  return (socket) => {
    const handshake = registry.unpaired.add((message = '') =>
      socket.close({ next: 'retry', message }),
    );
    function refuse(error: TauError): void {
      registry.host.report(error, 'client');
      handshake.done();
      socket.close({ next: 'stay', message: error.message });
    }
    socket.listener = {
      message(message) {
        if (message.type !== 'Hello')
          return refuse(
            new TauError('refused-peer', 'A peer was closed: its first message was not Hello.'),
          );
        handshake.done();
        receiveHello(socket, message);
      },
      fault: refuse,
      broken() {
        handshake.done();
      },
    };
  };
}
