// The page: a session that feeds a screen, and a shell that shows it.
import './loading/supported';
import './input/keyboard';
import { createClient } from '../client/client';
import { createDial } from '../client/dial';
import type { Screen } from '../client/screen';
import { createSession, type Session, type Status } from '../client/session';
import type { ServerPacket } from '../protocol/server-packets';
import type { Welcome } from '../protocol/session';
import { createDevice, describeDevice } from './device';
import { h, urlOf } from './rendering/dom';
import { createGate } from './loading/gate';
import { interrupt$ } from './input/interrupt';
import { gestures } from './input/taps';
import { applyTheme } from './rendering/look';
import { routeInAddress } from './link/address';
import * as memory from './link/memory';
import { expected, followProgram } from './link/program';
import { client$ } from './link/state';
import { notices, showStatus } from './shell/notices';
import { createPart } from './loading/parts';
import { rememberFocus } from './rendering/place';
import { guardShell } from './shell/last-screen';
import { createShell } from './shell/shell';
import { canInflate, openWebSocket } from './link/web-socket';

const url = urlOf('socket');

const session: Session = createSession({
  open: () => openWebSocket(url),
  dial: createDial({
    url,
    build: () => expected.build,
    loadFallback: () => import('../client/fallback.js'),
  }),
  introduce: () => ({
    device: describeDevice(),
    ...memory.credentials(),
    token: memory.token.get(),
    build: expected.build,
    deflate: canInflate,
  }),
  welcome(signal) {
    const { role, noCode } = signal;
    if (role && !noCode && !memory.hasChosenRole())
      void pairing.load().then(({ offerCode }) => offerCode(session, role));
    memory.keyAccepted(signal);
    inTurn(() => welcome(signal));
  },
  packet: (packet) => inTurn(() => receive(packet), packet),
});
const inTurn = createGate(session);
const shell = createShell(() => screen);
const client = createClient(session, shell, memory.drafts);
const screen: Screen = client.screen;
const setUsable = guardShell(shell.el);
const device = createDevice(session.send, screen.send);
const pairing = createPart(() => import('./link/pair-form.js'));
let hasConnected = false;
let wasInert = false;
let restoreFocus: (() => void) | undefined;

function welcome(signal: Welcome): void {
  client.welcome(signal, memory.token.get() !== undefined);
  memory.token.set(signal.token);
  if (signal.continued) return;
  // The user is told of drafts from before a reload, even if the layout has no control any more.
  if (client.storage.get()) void gestures.load();
  device.reset();
  screen.wanted = routeInAddress();
  // What is showing belongs to the last connection, whose ids may mean something else now.
  if (screen.layout) setInert(true);
}

function receive(packet: ServerPacket): void {
  try {
    const { awaitsLayout } = screen;
    const forDevice = client.receive(packet);
    if (forDevice) device.handle(forDevice);
    // The link may have dropped while the packet waited for its turn.
    if (packet.type === 'LayoutUpdate' || awaitsLayout !== screen.awaitsLayout)
      setInert(session.status$.value.state !== 'online');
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
  const { state, message } = session.status$.value;
  const isChange = wasInert !== isInert;
  wasInert = isInert;
  if (isChange && isInert) {
    device.pause();
    interrupt$.next();
    restoreFocus = rememberFocus();
  }
  setUsable(!isInert, state !== 'pair' && !!message);
  if (isChange && !isInert) restoreFocus?.();
}

const showLink = (): void =>
  showStatus(session.status$.value, hasConnected, screen.isStalled$.value, () => session.connect());

function reflect(status: Status): void {
  const { state, reason } = status;
  if (state === 'reload') return;
  // The address may be an old one, and a key in storage still good.
  if (reason && memory.keyRefused()) {
    if (reason !== 'unknown-key')
      void pairing.load().then(({ tellRefusal }) => tellRefusal(status));
    return session.connect();
  }
  hasConnected ||= state === 'online';
  shell.el.hidden = state === 'pair' || !hasConnected;
  setInert(state !== 'online' || screen.awaitsLayout === true);
  showLink();
  if (state === 'pair') void pairing.load().then(({ addPairForm }) => addPairForm(session));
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
document.body.append(shell.el, ...notices);

memory.takeKeyFromAddress();
followProgram(session, url);
session.status$.subscribe(reflect);
screen.isStalled$.subscribe(showLink);
client$.next(client);
session.connect();

// Scanning a QR code may only change the fragment of a page that is already open.
addEventListener(
  'hashchange',
  () =>
    (memory.takeKeyFromAddress() || session.status$.value.state !== 'online') && session.connect(),
);
// The first is the document's event, which reaches the window while it is captured.
for (const type of ['visibilitychange', 'online', 'offline'])
  addEventListener(type, () => (document.hidden ? interrupt$.next() : session.probe()), true);
// The page may be ended without warning once it is hidden. A copy of the tab must not get its drafts.
for (const type of ['visibilitychange', 'pagehide', 'pageshow'])
  addEventListener(
    type,
    () => (document.hidden || type === 'pagehide' ? client.hide() : memory.drafts.set(undefined)),
    true,
  );
addEventListener('blur', () => interrupt$.next());
addEventListener('pagehide', () => session.suspend());
addEventListener('pageshow', ({ persisted }) => persisted && session.probe());
