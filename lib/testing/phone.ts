// An app, its connection and a screen, joined in memory.
import { apply, type DevicePacket } from '../client/apply';
import { createScreen, type Screen } from '../client/screen';
import { type App, runApp } from '../connection/app';
import { Connection } from '../connection/connection';
import { open } from '../connection/lifecycle';
import { DEFAULT_LIMITS } from '../connection/limits';
import type { Peer } from '../connection/peer';
import { nextTurn } from '../connection/turn';
import type { TauError } from '../protocol/errors';
import type { ServerPacket, ServerPacketOf } from '../protocol/server-packets';
import { positionOf } from './finding';
import { createMemoryLink } from './memory-link';
import type { ConnectOptions } from './types';

export interface Phone {
  readonly peer: Peer;
  readonly connection: Connection;
  readonly screen: Screen;
  readonly packets: ServerPacket[];
  readonly errors: TauError[];
  readonly toasts: string[];
  readonly questions: ServerPacketOf<'Confirm'>[];
  readonly runningSensors: Set<number>;
}

const SENSORS = ['accelerometer', 'gyroscope', 'orientation', 'location'];
const FEATURES = ['secure', 'vibrate', 'keepAwake', 'notify'];

function handle(phone: Phone, packet: DevicePacket): void {
  if (packet.type === 'SubscribeToSensor') phone.runningSensors.add(packet.sensor);
  if (packet.type === 'UnsubscribeFromSensor') phone.runningSensors.delete(packet.sensor);
  if (packet.type === 'Toast') phone.toasts.push(packet.note);
  if (packet.type === 'Confirm') phone.questions.push(packet);
  if (packet.type === 'Notify') phone.screen.send({ type: 'Answer', id: packet.id, yes: true });
}

export function startPhone(app: App, options: ConnectOptions): Phone {
  const { kind = 'browser', width = 360, height = 640, version = 6, sensors = SENSORS } = options;
  const link = createMemoryLink(kind, (packet) => {
    // The screen keeps a layout's nodes, and goes on changing them.
    phone.packets.push(packet.type === 'LayoutUpdate' ? structuredClone(packet) : packet);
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
  const features = kind === 'browser' ? FEATURES : [];
  const peer = open(
    link,
    {
      type: 'ClientDeviceInfo',
      width,
      height,
      deviceId: 'test-client',
      version,
      sensors: [...sensors],
      features,
    },
    { limits: DEFAULT_LIMITS, report: (error) => errors.push(error) },
  );
  const connection = new Connection(peer);
  const phone: Phone = {
    peer,
    connection,
    screen,
    errors,
    packets: [],
    toasts: [],
    questions: [],
    runningSensors: new Set(),
  };
  runApp(app, connection, peer);
  return phone;
}

/** An app that sends in every turn never falls quiet. */
const MAX_TURNS = 50;
const QUIET_TURNS = 3;

/** Resolves when the two ends have stopped answering each other. */
export async function settle({ packets }: Phone): Promise<void> {
  for (let turn = 0, quiet = 0; quiet < QUIET_TURNS && turn < MAX_TURNS; turn++) {
    const before = packets.length;
    await new Promise<void>((resolve) => nextTurn(resolve));
    quiet = packets.length === before ? quiet + 1 : 0;
  }
}
