// An app, its connection and a screen, joined in memory.
import type { Subscription } from 'rxjs';
import { apply, type DevicePacket } from '../client/apply';
import { createScreen, type Screen } from '../client/screen';
import { type App, runApp } from '../connection/app';
import { Connection } from '../connection/connection';
import type { Context } from '../protocol/context';
import { ticketsOf } from '../connection/files/tickets';
import { DEFAULT_LIMITS } from '../protocol/limits';
import { Session } from '../connection/session';
import { nextTurn } from '../time/turn';
import { TauError } from '../protocol/errors';
import type { ServerPacket, ServerPacketOf } from '../protocol/server-packets';
import { Transfers } from './files';
import { positionOf } from './shown';
import { createMemoryLink } from './memory-link';
import type { ConnectOptions } from './types';

export interface Phone {
  readonly session: Session;
  readonly connection: Connection;
  readonly screen: Screen;
  readonly packets: ServerPacket[];
  readonly errors: TauError[];
  readonly toasts: string[];
  readonly questions: ServerPacketOf<'Confirm'>[];
  readonly transfers: Transfers;
  readonly runningSensors: Set<number>;
  /** What says, for each control that is held, that it still is. */
  readonly fingers: Map<string, Subscription>;
}

const SENSORS = ['accelerometer', 'gyroscope', 'orientation', 'location'];
const FEATURES = [
  'secure',
  'vibrate',
  'keepAwake',
  'notify',
  'revise',
  'empty',
  'splice',
  'download',
];

function handle(phone: Phone, packet: DevicePacket): void {
  if (packet.type === 'SubscribeToSensor') phone.runningSensors.add(packet.sensor);
  if (packet.type === 'UnsubscribeFromSensor') phone.runningSensors.delete(packet.sensor);
  if ('transfer' in packet) phone.transfers.receive(packet);
  if (packet.type === 'Toast') phone.toasts.push(packet.note);
  if (packet.type === 'Confirm') phone.questions.push(packet);
  if (packet.type === 'WithdrawConfirm') {
    const at = phone.questions.findIndex(({ id }) => id === packet.id);
    if (at >= 0) phone.questions.splice(at, 1);
  }
  if (packet.type === 'Notify') phone.screen.send({ type: 'Answer', id: packet.id, yes: true });
}

export function startPhone(app: App, options: ConnectOptions): Phone {
  const { kind = 'browser', width = 360, height = 640, version = 6, sensors = SENSORS } = options;
  const link = createMemoryLink(kind, (packet) => {
    // The screen keeps a layout's nodes, and goes on changing them.
    phone.packets.push(
      /^(LayoutUpdate|SetChildren)$/.test(packet.type) ? structuredClone(packet) : packet,
    );
    const forDevice = apply(screen, packet);
    if (forDevice) handle(phone, forDevice);
  });
  const screen: Screen = createScreen((packet) => link.send(packet), {
    layout() {},
    change() {},
    page() {},
    position: (node) => positionOf(screen, node, { x: 0, y: 0, width, height }),
  });
  const errors: TauError[] = [];
  const context: Context = { limits: DEFAULT_LIMITS, report: (error) => errors.push(error) };
  const features = kind === 'browser' ? FEATURES : [];
  const session = new Session(
    link,
    {
      type: 'ClientDeviceInfo',
      width,
      height,
      deviceId: 'test-client',
      language: options.language,
      timeZone: options.timeZone,
      version,
      sensors: [...sensors],
      features,
    },
    context,
    options.role,
  );
  session.identity = { ...session.identity, ...options.identity };
  // A test may name any row, so it has all those that a browser could scroll to.
  if (kind === 'browser') session.dialect.scene.windows = 'whole';
  const connection = new Connection(session);
  const phone: Phone = {
    session,
    connection,
    screen,
    errors,
    packets: [],
    toasts: [],
    questions: [],
    transfers: new Transfers(ticketsOf(context), screen.send),
    runningSensors: new Set(),
    fingers: new Map(),
  };
  session.events.of('closed').subscribe(() => {
    phone.transfers.end();
    for (const finger of phone.fingers.values()) finger.unsubscribe();
  });
  runApp(app, connection, session);
  return phone;
}

/** An app that sends in every turn never falls quiet. */
const MAX_TURNS = 50;
const QUIET_TURNS = 3;

/** Resolves when the two ends have stopped answering each other. */
export async function settle({ packets, session }: Phone): Promise<void> {
  for (let turn = 0, quiet = 0; quiet < QUIET_TURNS && turn < MAX_TURNS; turn++) {
    const before = packets.length;
    if (turn < QUIET_TURNS) await session.dialect.picturesConverted;
    await new Promise<void>((resolve) => nextTurn(resolve));
    quiet = packets.length === before ? quiet + 1 : 0;
  }
}

/** Makes an action, which resolves once the app's immediate answers are on the screen. */
export const actionOn =
  (phone: Phone) =>
  <A extends unknown[]>(perform: (...args: A) => unknown) =>
  async (...args: A): Promise<void> => {
    const { reason } = phone.session;
    if (reason)
      throw new TauError('closed', `The connection has ended (${reason}).`, {
        cause: phone.errors.at(-1),
      });
    await perform(...args);
    await settle(phone);
  };
