// Clients on real sockets, with no more manners than a test gives them.
import { once } from 'node:events';
import { connect } from 'node:net';
import { inflateSync } from 'node:zlib';
import { WebSocket } from 'ws';
import { apply } from '../../lib/client/apply';
import { createScreen } from '../../lib/client/screen';
import { walk } from '../../lib/protocol/tree';
import { encodeClientPacket } from '../../lib/protocol/tau/client-codec';
import { serverFramer } from '../../lib/protocol/tau/framing';
import { cleanUp } from './hooks';
import { PollingClient } from './polling';
import { until } from './wait';

export const DEVICE = {
  type: 'ClientDeviceInfo',
  width: 360,
  height: 640,
  deviceId: 'phone',
  version: 6,
  sensors: [],
};

/** Keeps what a client would show. */
function observer(send) {
  const screen = createScreen(() => {}, {
    layout() {},
    change() {},
    page() {},
    position: () => ({}),
  });
  const packets = [];
  return {
    packets,
    screen,
    send,
    click: (id) => send({ type: 'ButtonClick', id }),
    node: (id) => screen.nodes.get(id)?.[0],
    note: (id) => screen.nodes.get(id)?.[0].note,
    value: (id) => screen.nodes.get(id)?.[0].value,
    ofType: (type) => packets.filter((packet) => packet.type === type),
    text() {
      const notes = [];
      for (const { root } of screen.layout?.pages ?? [])
        walk(root, ({ note }) => note && notes.push(note));
      return notes.join('\n');
    },
    take(packet) {
      packets.push(structuredClone(packet));
      apply(screen, packet);
    },
  };
}

/** A TAU client on any stream. It answers heartbeats unless `isMute` is set. */
export function tauOn(socket, device = {}) {
  const client = {
    ...observer((packet) => socket.write(encodeClientPacket(packet))),
    socket,
    chunks: [],
    isMute: false,
    isClosed: false,
  };
  const frame = serverFramer(Infinity, ({ left, right }) => {
    if (left) throw left;
    if (right.type === 'Heartbeat' && !client.isMute) client.send({ type: 'HeartbeatResponse' });
    client.take(right);
  });
  socket.on('data', (data) => {
    client.chunks.push(data);
    frame(data);
  });
  socket.on('error', () => {}).on('close', () => (client.isClosed = true));
  cleanUp(() => socket.destroy());
  if (device) client.send({ ...DEVICE, ...device });
  return client;
}

/** Connects and introduces itself, unless `device` is null. */
export async function rawTau(port, device = {}) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  return tauOn(socket, device);
}

/** Resolves once the client has a layout. */
export async function tauClient(port, device = {}) {
  const client = await rawTau(port, device);
  await until(() => client.screen.layout);
  return client;
}

/** What can carry a browser's socket, each as the options of `rawBrowser`. */
export const CARRIERS = { WebSocket: { scheme: 'ws' }, 'plain HTTP': { scheme: 'http' } };

/** Speaks the page's protocol. It acknowledges every frame unless `isMute` is set. */
export async function rawBrowser(
  port,
  hello = {},
  { path = '/socket', scheme = 'ws', ...options } = {},
) {
  const ws = new (scheme.startsWith('ws') ? WebSocket : PollingClient)(
    `${scheme}://127.0.0.1:${port}${path}`,
    options,
  );
  const send = (message) => ws.send(JSON.stringify(message));
  const client = {
    ...observer(send),
    ws,
    frame: hello?.frame ?? 0,
    bytes: 0,
    isMute: false,
    welcome: undefined,
    bye: undefined,
    closeCode: undefined,
  };
  let parts = '';
  ws.on('message', (data, isBinary) => {
    client.bytes += data.length;
    const message = JSON.parse(isBinary && hello.deflate ? inflateSync(data) : data);
    if (message.type === 'Bye') return void (client.bye = message);
    if (message.type === 'Welcome') {
      client.welcome = message;
      if (!message.continued) client.frame = 0;
      return;
    }
    if (message.type !== 'Beat') client.frame++;
    if (Array.isArray(message)) message.forEach(client.take);
    if (message.type === 'Part') parts += message.text;
    if (message.last) {
      JSON.parse(parts).forEach(client.take);
      parts = '';
    }
    if (!client.isMute) send({ type: 'Ack', frame: client.frame });
  });
  ws.on('error', () => {}).on('close', (code) => (client.closeCode = code));
  cleanUp(() => ws.terminate());
  await once(ws, 'open');
  if (hello) send({ type: 'Hello', device: DEVICE, ...hello });
  return client;
}

/** Resolves once the client has a layout. */
export async function browserClient(port, hello = {}, options = {}) {
  const client = await rawBrowser(port, hello, options);
  await until(() => client.screen.layout);
  return client;
}
