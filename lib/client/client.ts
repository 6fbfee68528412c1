// Joins a session to a screen. The page is this and a display, and so is a simulated phone.
import type { ServerPacket } from '../protocol/server-packets';
import type { Welcome } from '../protocol/session';
import { apply, type DevicePacket } from './apply';
import { createScreen, type Display, type Screen } from './screen';
import type { Session } from './session';
import { replaceLayout, startOver } from './structure';

/** A place for text that outlasts a reload. */
export interface Storage {
  get(): string | undefined;
  set(text: string | undefined): void;
}

/** Follows what the user does. A page fetches it with its first control, and `follow.ts` makes it. */
export interface Follower {
  readonly send: Screen['send'];
  welcome(signal: Pick<Welcome, 'continued' | 'edit'>): void;
  /** Is given each packet after the screen. */
  receive(packet: ServerPacket): void;
  hide(): void;
}

export interface Client {
  readonly screen: Screen;
  readonly session: Session;
  /** Its `get` gives what the last page left there. */
  readonly storage: Storage;
  follower?: Follower;
  /** `isReturning` says that this tab has had a connection before. */
  welcome(signal: Welcome, isReturning: boolean): void;
  /** Gives back a packet that is for the device to handle. */
  receive(packet: ServerPacket): DevicePacket | void;
  /** The page is hidden, and may not come back. */
  hide(): void;
}

export function createClient(session: Session, display: Display, storage: Storage): Client {
  const send: Screen['send'] = (packet, ...rest) =>
    client.follower ? client.follower.send(packet, ...rest) : session.send(packet);
  const screen = createScreen(send, display);
  const left = storage.get();

  const client: Client = {
    screen,
    session,
    storage: { get: () => left, set: (text) => storage.set(text) },
    welcome(signal, isReturning) {
      screen.pageEdit = 0;
      client.follower?.welcome(signal);
      if (signal.continued) return;
      screen.awaitsLayout ||= isReturning;
      startOver(screen, signal.edit);
    },
    receive(packet) {
      const { type } = packet;
      // A dialog must be usable, and the last connection's layout beneath it must not be.
      if (type === 'SetChildren' && packet.id === '' && screen.awaitsLayout)
        replaceLayout(screen, { pages: [] });
      const isAnswer = type === 'ActsSeen' || type === 'ActFailed';
      const forDevice = isAnswer ? undefined : apply(screen, packet);
      client.follower?.receive(packet);
      return forDevice;
    },
    hide: () => (client.follower ? client.follower.hide() : storage.set(left)),
  };
  return client;
}
