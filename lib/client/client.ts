// Joins a session to a screen. The page is this and a display, and so is a simulated phone.
import type { ServerPacket } from '../protocol/server-packets';
import type { Welcome } from '../protocol/session';
import { Acts } from './acts';
import { apply, type DevicePacket } from './apply';
import { Kept, type Storage } from './kept';
import { createScreen, type Display, type Screen } from './screen';
import type { Session } from './session';
import { replaceLayout, startOver } from './structure';

export interface Client {
  readonly screen: Screen;
  /** `isReturning` says that this tab has had a connection before. */
  welcome(signal: Welcome, isReturning: boolean): void;
  /** Gives back a packet that is for the device to handle. */
  receive(packet: ServerPacket): DevicePacket | void;
  /** The page is hidden, and may not come back. */
  hide(): void;
}

export function createClient(session: Session, display: Display, storage: Storage): Client {
  const screen = createScreen((...all) => acts.send(...all), display);
  const acts: Acts = new Acts(screen, session);
  const kept = new Kept(screen, acts, storage);

  return {
    screen,
    welcome({ continued, edit }, isReturning) {
      screen.pageEdit = 0;
      if (continued) return acts.resume(edit, session.welcomeMs());
      acts.abandon(session.welcomeMs());
      kept.startOver();
      screen.awaitsLayout ||= isReturning;
      startOver(screen, edit);
    },
    receive(packet) {
      const { type } = packet;
      // A dialog must be usable, and the last connection's layout beneath it must not be.
      if (type === 'SetChildren' && packet.id === '' && screen.awaitsLayout)
        replaceLayout(screen, { pages: [] });
      const isAnswer = type === 'ActsSeen' || type === 'ActFailed';
      const forDevice = isAnswer ? acts.receive(packet) : apply(screen, packet);
      const isChange = isAnswer || type === 'LayoutUpdate' || type === 'SetChildren';
      if (isChange) kept.restore();
      if (isChange || (type === 'SetProperty' && packet.name === 'state')) kept.forgetSaved();
      return forDevice;
    },
    hide: () => kept.store(),
  };
}
