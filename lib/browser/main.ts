// The page: a session that feeds a screen, and a shell that shows it.
import { fromEvent, merge } from 'rxjs';
import { apply } from '../client/apply';
import { createScreen, type Screen } from '../client/screen';
import { startOver } from '../client/structure';
import { recover } from '../client/edits';
import { createSession, type Session, type Status } from '../client/session';
import type { ServerPacket } from '../protocol/server-packets';
import type { Welcome } from '../protocol/session';
import { createDevice, describeDevice } from './device';
import { h, urlOf } from './dom';
import { interrupt$ } from './gestures';
import { applyTheme } from './look';
import * as memory from './memory';
import { notices, showStatus } from './notices';
import { createPairForm } from './pair-form';
import { rememberFocus } from './place';
import { createShell } from './shell';

const { build } = document.documentElement.dataset;

const session: Session = createSession({
  open: () => new WebSocket(urlOf('socket').replace('http', 'ws')),
  introduce: () => ({
    device: describeDevice(),
    key: memory.offeredKey.get() ?? memory.key.get(),
    token: memory.token.get(),
    build: memory.reloadedBuild.get() === build ? undefined : build,
  }),
  welcome,
  packet: receive,
});
const shell = createShell(() => screen);
const screen: Screen = createScreen(session.send, shell);
const device = createDevice(session.send);
const pairForm = createPairForm(session.connect);
let hasConnected = false;
let restoreFocus: (() => void) | undefined;

function welcome({ continued, edit, key, token }: Welcome): void {
  memory.key.set(key ?? memory.offeredKey.get() ?? memory.key.get());
  memory.offeredKey.set(undefined);
  screen.awaitsLayout ||= !continued && memory.token.get() !== undefined;
  memory.token.set(token);
  if (continued) return recover(screen, edit);
  device.reset();
  startOver(screen, edit, document.activeElement?.closest<HTMLElement>('[data-id]')?.dataset.id);
  // What is showing belongs to the last connection, whose ids may mean something else now.
  if (screen.layout) setInert(true);
}

function receive(packet: ServerPacket): void {
  try {
    const forDevice = apply(screen, packet);
    if (forDevice) device.handle(forDevice);
    if (packet.type === 'LayoutUpdate') setInert(false);
  } catch (error) {
    // One packet that cannot be shown must not cost the rest of its frame.
    session.send({
      type: 'ServerRequestProcessingError',
      id: 'id' in packet ? packet.id : '',
      message: String(error),
    });
  }
}

function setInert(isInert: boolean): void {
  if (shell.el.inert === isInert) return;
  if (isInert) {
    device.pause();
    interrupt$.next();
    restoreFocus = rememberFocus();
  }
  shell.el.inert = isInert;
  if (!isInert) restoreFocus?.();
}

function reflect(status: Status): void {
  const { state, message } = status;
  if (state === 'reload') {
    memory.reloadedBuild.set(build);
    return location.reload();
  }
  if (state === 'pair' && memory.offeredKey.get() !== undefined) {
    // The address was an old one, but the key in storage may still be good.
    memory.offeredKey.set(undefined);
    return session.connect();
  }
  hasConnected ||= state === 'online';
  shell.el.hidden = state === 'pair' || !hasConnected;
  pairForm.el.hidden = state !== 'pair';
  setInert(state !== 'online' || screen.awaitsLayout === true);
  showStatus(status, hasConnected, () => session.connect());
  if (state === 'pair') pairForm.show(message);
  if (state === 'pair' || state === 'stay') device.reset();
}

applyTheme(undefined);
const links = {
  icon: 'icon.png',
  'apple-touch-icon': 'icon.png',
  manifest: 'manifest.webmanifest',
};
for (const [rel, name] of Object.entries(links))
  document.head.append(h('link', { rel, href: urlOf(name) }));
document.body.append(shell.el, pairForm.el, ...notices);

memory.takeKeyFromAddress();
session.status$.subscribe(reflect);
session.connect();

// Scanning the QR code again may only change the fragment of a page that is already open.
addEventListener(
  'hashchange',
  () =>
    memory.takeKeyFromAddress() && session.status$.value.state !== 'online' && session.connect(),
);
merge(
  fromEvent(document, 'visibilitychange'),
  fromEvent(window, 'online'),
  fromEvent(window, 'offline'),
).subscribe(() => (document.hidden ? interrupt$.next() : session.probe()));
addEventListener('blur', () => interrupt$.next());
addEventListener('pagehide', () => session.suspend());
addEventListener('pageshow', ({ persisted }) => persisted && session.probe());
// The on-screen keyboard has taken some of the room.
visualViewport?.addEventListener('resize', () => {
  if (document.activeElement?.matches('.field *'))
    document.activeElement.scrollIntoView({ block: 'nearest' });
});
