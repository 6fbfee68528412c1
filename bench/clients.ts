// The load: as light a client as each protocol allows, so that the server is what is measured.
import { connect } from 'node:net';
import { inflateSync } from 'node:zlib';
import { WebSocket } from 'ws';
import { ACK_EVERY } from '../lib/protocol/timing';
import { HOST } from './servers/panel';

export interface Client {
  /** Hears each message as it is on the wire. */
  hear: (text: string) => void;
  /** By which a browser resumes. */
  token?: string;
  click(): void;
  leave(): void;
  /** Stops reading. */
  stall(): void;
  /** Goes without a word. */
  vanish(): void;
}

export interface Target {
  readonly name: string;
  readonly port: number;
  readonly tauPort: number;
}

function overTau(port: number, fail: (error: Error) => void): Client {
  const socket = connect({ port, host: HOST, noDelay: true })
    .setEncoding('latin1')
    .on('error', fail);
  const client: Client = {
    hear() {},
    click: () => socket.write('ButtonClick;go;\0'),
    leave: () => socket.end(),
    stall: () => socket.pause(),
    vanish: () => socket.resetAndDestroy(),
  };
  socket.write('ClientDeviceInfo;;360 640 load 6\0');
  socket.on('data', (text: string) => {
    if (text.includes('Heartbeat')) socket.write('HeartbeatResponse;;\0');
    client.hear(text);
  });
  return client;
}

const DEVICE = {
  type: 'ClientDeviceInfo',
  width: 360,
  height: 640,
  deviceId: 'load',
  version: 6,
  sensors: [],
};

export interface Manner {
  readonly features?: readonly string[];
  readonly token?: string;
  /** Whether to wait for the last part of a long layout. */
  readonly isWhole?: boolean;
}

const helloOf = ({ features = [], token }: Manner): string =>
  JSON.stringify({
    type: 'Hello',
    device: { ...DEVICE, features: ['acts', ...features] },
    deflate: true,
    token,
  });

/** What a client owes for each message that it gets, and how it says that Go was clicked. */
interface Speaker {
  reply?(message: string): void;
  click(): string;
}

const CLICK = '{"type":"ButtonClick","id":"go"}';

/** What a client of rx-tau owes: a hello, acknowledgements, and a number and a time for each act. */
function keepSession(ws: WebSocket, manner: Manner): Speaker {
  let [frame, bytes, edit, ahead] = [0, 0, 0, 0];
  const at = (): number => Math.floor(performance.now() - ahead);
  ws.on('open', () => ws.send(helloOf(manner)));
  return {
    reply(message) {
      const isWelcome = message.startsWith('{"type":"Welcome');
      if (isWelcome) ahead = performance.now() - (JSON.parse(message) as { time: number }).time;
      if (message.startsWith('[') || message.startsWith('{"type":"Part'))
        [frame, bytes] = [frame + 1, bytes + message.length];
      if (bytes < ACK_EVERY && !isWelcome && !message.startsWith('{"type":"Beat')) return;
      bytes = 0;
      ws.send(`{"type":"Ack","frame":${frame},"at":${at()}}`);
    },
    click: () => `{"type":"Act","packet":${CLICK},"edit":${++edit},"at":${at()}}`,
  };
}

/** What a client of Socket.IO owes: joining the namespace, and pongs. */
const keepEngine = (ws: WebSocket): Speaker => ({
  reply(message) {
    if (message.startsWith('0')) ws.send('40');
    if (message.startsWith('2')) ws.send('3');
  },
  click: () => '42["click","go"]',
});

function overWebSocket(
  { name, port }: Target,
  fail: (error: Error) => void,
  manner: Manner,
): Client {
  const isSocketIo = name.startsWith('Socket.IO');
  const path = isSocketIo ? 'socket.io/?EIO=4&transport=websocket' : 'socket';
  const ws = new WebSocket(`ws://${HOST}:${port}/${path}`, {
    perMessageDeflate: false,
    skipUTF8Validation: true,
  }).on('error', fail);
  const speaker: Speaker = isSocketIo
    ? keepEngine(ws)
    : name.startsWith('rx-tau')
      ? keepSession(ws, manner)
      : { click: () => CLICK };
  const client: Client = {
    hear() {},
    click: () => ws.send(speaker.click()),
    leave: () => ws.close(1000),
    stall: () => ws.pause(),
    vanish: () => ws.terminate(),
  };
  ws.on('message', (data: Buffer, isBinary) => {
    const message = (isBinary ? inflateSync(data) : data).toString('latin1');
    speaker.reply?.(message);
    if (!client.token && message.startsWith('{"type":"Welcome'))
      client.token = (JSON.parse(message) as Client).token;
    client.hear(message);
  });
  return client;
}

/** Resolves at the first message that holds `text`. */
export const hearing = (client: Client, text: string): Promise<void> =>
  new Promise((resolve) => (client.hear = (message) => message.includes(text) && resolve()));

/** Resolves once the client has its layout. */
export const join = (target: Target, manner: Manner = {}): Promise<Client> =>
  new Promise((resolve, reject) => {
    const client = /TAU|net/.test(target.name)
      ? overTau(target.tauPort, reject)
      : overWebSocket(target, reject, manner);
    let hasBegun = false;
    client.hear = (message) => {
      hasBegun ||= message.includes('LayoutUpdate');
      if (hasBegun && !(manner.isWhole && message.endsWith('"last":false}'))) resolve(client);
    };
  });

const AT_ONCE = 100;

export async function joinMany(target: Target, count: number): Promise<Client[]> {
  const clients: Client[] = [];
  while (clients.length < count) {
    const wave = Array.from({ length: Math.min(AT_ONCE, count - clients.length) }, () =>
      join(target),
    );
    clients.push(...(await Promise.all(wave)));
  }
  return clients;
}

/** Clicks so many times, each time after the answer to the last. */
export const clickRepeatedly = (client: Client, times: number): Promise<void> =>
  new Promise((resolve) => {
    client.hear = (text) => text.includes('Clicked') && (--times > 0 ? client.click() : resolve());
    client.click();
  });
