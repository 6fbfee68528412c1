// Gives a client what it needs once the user can act: acts that are followed, and drafts that are kept.
import { isSetValue } from '../protocol/value-packets';
import { Acts } from './acts';
import type { Client, Follower } from './client';
import { Kept } from './kept';

/** The client may have been welcomed and shown a layout, but the user must not have acted yet. */
export function followActs(client: Client): void {
  const { screen, session, storage } = client;
  const acts = new Acts(screen, session);
  const kept = new Kept(screen, acts, storage);
  const follower: Follower = {
    send: (...all) => acts.send(...all),
    welcome({ continued, edit }) {
      if (continued) {
        acts.resume(edit, session.welcomeMs());
        // An entry that was lost with the socket may have lost its input too.
        kept.restore();
      } else {
        acts.abandon(session.welcomeMs());
        kept.startOver();
      }
    },
    receive(packet) {
      const { type } = packet;
      const isAnswer = type === 'ActsSeen' || type === 'ActFailed';
      if (isAnswer) acts.receive(packet);
      const isChange = isAnswer || type === 'LayoutUpdate' || type === 'SetChildren';
      if (isChange) kept.restore();
      if (
        isChange ||
        (type === 'SetProperty' && packet.name === 'state') ||
        (isSetValue(packet) && screen.drafts.has(packet.id))
      )
        kept.forgetSaved();
    },
    hide: () => kept.store(),
  };
  client.follower = follower;
  if (screen.layout || session.status$.value.state === 'online')
    follower.welcome({ continued: false, edit: 0 });
  if (screen.layout) kept.restore();
}
