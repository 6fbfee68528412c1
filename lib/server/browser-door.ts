// How a browser comes in: it says hello with its key or code, and starts or resumes a connection.
import { randomBytes } from 'node:crypto';
import { end } from '../connection/lifecycle';
import type { Peer } from '../connection/peer';
import { TauError } from '../protocol/errors';
import type { Bye, Hello } from '../protocol/session';
import { BrowserLink } from '../transport/browser-link';
import type { BrowserSocket } from '../transport/browser-socket';
import { admit, type House, makeRoom, tryCode } from './house';

interface Session {
  /** What the page shows to resume. */
  token: string;
  readonly link: BrowserLink;
  readonly peer: Peer;
}

type Refusal = Omit<Bye, 'type'>;

const newToken = (): string => randomBytes(16).toString('base64url');

function checkInvitation(
  house: House,
  { key, code }: Hello,
  address?: string,
): Refusal | undefined {
  if (!house.pairing || (key !== undefined && house.pairing.hasKey(key))) return undefined;
  const message = code === undefined ? '' : tryCode(house, code, address);
  return message === undefined ? undefined : { next: 'pair', message };
}

/** Makes the function that takes each new socket. `build` names the page that this server serves. */
export function createBrowserDoor(house: House, build: string): (socket: BrowserSocket) => void {
  const sessions = new Map<string, Session>();

  function start(socket: BrowserSocket, { device }: Hello, key?: string): void {
    const message = makeRoom(house);
    if (message) return socket.close({ next: 'retry', message });
    const link = new BrowserLink(house.roster, house.absences);
    const peer = admit(house, link, device, () => sessions.delete(session.token));
    const session: Session = { token: newToken(), link, peer };
    sessions.set(session.token, session);
    link.attach(socket, { token: session.token, key });
    house.welcome(peer);
  }

  function resume(session: Session, socket: BrowserSocket, frame?: number, key?: string): void {
    const { link } = session;
    // The server may not have noticed yet that the old socket is dead.
    link.broken('reset', false);
    if (!sessions.has(session.token)) return socket.close({ next: 'retry', message: '' });
    if (frame === undefined) {
      // A copy of the page may have the old token too, and must get a connection of its own.
      sessions.delete(session.token);
      sessions.set((session.token = newToken()), session);
    }
    link.attach(socket, { token: session.token, key }, frame);
    link.listener.resumed?.(frame === undefined);
  }

  function greet(socket: BrowserSocket, hello: Hello): void {
    if ((hello.build ?? build) !== build) return socket.close({ next: 'reload', message: '' });
    const refusal = checkInvitation(house, hello, socket.remoteAddress);
    if (refusal) return socket.close(refusal);
    socket.trust();
    const key = hello.code === undefined ? undefined : house.pairing?.key;
    const session = sessions.get(hello.token ?? '');
    if (session) {
      const frame = session.link.canContinue(hello.frame) ? hello.frame : undefined;
      // Only the page itself knew what a layout of raw packets had become.
      const isLost = frame === undefined && session.peer.isRaw;
      if (!isLost && house.absences.resumeMs > 0) return resume(session, socket, frame, key);
      end(session.peer, 'ended');
    }
    start(socket, hello, key);
  }

  return (socket) => {
    const visit = house.lobby.enter((message = '') => socket.close({ next: 'retry', message }));
    function refuse(error: TauError): void {
      house.host.report(error, 'client');
      visit.leave();
      socket.close({ next: 'stay', message: error.message });
    }
    socket.listener = {
      message(message) {
        if (message.type !== 'Hello')
          return refuse(
            new TauError('refused-peer', 'A peer was closed: its first message was not Hello.'),
          );
        visit.leave();
        greet(socket, message);
      },
      fault: refuse,
      broken() {
        visit.leave();
      },
    };
  };
}
