// A bad network, on loopback: it delays, limits the rate, stalls and cuts.
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';

// Taken at load, so that the network goes on while a test fakes the timers.
const [realTimeout, realClear, clock] = [setTimeout, clearTimeout, performance];

/** Like a router's queue, the proxy holds this much in each direction before it stops reading. */
const BUFFER_BYTES = 256 * 1024;
const SEGMENT_BYTES = 1400;

export interface Conditions {
  /** In each direction. */
  delayMs?: number;
  bitsPerSecond?: number;
}

export interface Proxy extends Conditions {
  port: number;
  /** The ports that connections go to, in turn. One that refuses is passed over. */
  targets: number[];
  /** While true, new connections are reset. */
  isDown: boolean;
  /** Open connections fall silent, both ways, and neither end is told. With `isForAll`, so do new ones. */
  stall(isForAll?: boolean): void;
  /** Stalled connections deliver all that they held. */
  flow(): void;
  /** Resets the open connections. */
  cut(): void;
  close(): Promise<void>;
}

function lane(from: Socket, to: Socket, conditions: Conditions): { hold(isHeld: boolean): void } {
  const queue: { due: number; data?: Buffer }[] = [];
  let bytes = 0;
  let freeAt = 0;
  let isHeld = false;
  let timer: NodeJS.Timeout | undefined;

  function deliver(): void {
    realClear(timer);
    for (let next = queue[0]; next && !isHeld; next = queue[0]) {
      const wait = next.due - clock.now();
      if (wait > 0) return void (timer = realTimeout(deliver, wait).unref());
      queue.shift();
      bytes -= next.data?.length ?? 0;
      if (bytes < BUFFER_BYTES) from.resume();
      if (next.data) to.write(next.data);
      else to.end();
    }
  }

  function enqueue(data?: Buffer): void {
    const { delayMs = 0, bitsPerSecond = Infinity } = conditions;
    freeAt = Math.max(freeAt, clock.now()) + ((data?.length ?? 0) * 8000) / bitsPerSecond;
    queue.push({ due: freeAt + delayMs, data });
    if ((bytes += data?.length ?? 0) >= BUFFER_BYTES) from.pause();
  }

  from.on('data', (data: Buffer) => {
    const size = conditions.bitsPerSecond ? SEGMENT_BYTES : data.length;
    for (let at = 0; at < data.length; at += size) enqueue(data.subarray(at, at + size));
    deliver();
  });
  from.on('end', () => {
    enqueue();
    deliver();
  });
  from.on('error', () => isHeld || to.destroy());
  return {
    hold(value) {
      isHeld = value;
      deliver();
    },
  };
}

export async function createProxy(target: number, conditions: Conditions = {}): Promise<Proxy> {
  const pairs = new Set<{ sockets: Socket[]; lanes: ReturnType<typeof lane>[] }>();
  let turn = 0;
  let holdsNew = false;

  function relay(client: Socket, triesLeft: number): void {
    const port = proxy.targets[turn++ % proxy.targets.length] ?? target;
    const upstream = connect({ port, host: '127.0.0.1', allowHalfOpen: true, noDelay: true });
    const retry = (): unknown => (triesLeft > 1 ? relay(client, triesLeft - 1) : client.destroy());
    upstream.once('error', retry).once('connect', () => {
      upstream.off('error', retry);
      const sockets = [client, upstream];
      const pair = {
        sockets,
        lanes: [lane(client, upstream, proxy), lane(upstream, client, proxy)],
      };
      pairs.add(pair);
      for (const each of holdsNew ? pair.lanes : []) each.hold(true);
      for (const socket of sockets)
        socket.on('close', () => sockets.every(({ destroyed }) => destroyed) && pairs.delete(pair));
    });
  }

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    client.on('error', () => client.destroy());
    if (proxy.isDown) client.resetAndDestroy();
    else relay(client, proxy.targets.length);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const hold = (isHeld: boolean): void =>
    pairs.forEach(({ lanes }) => lanes.forEach((each) => each.hold(isHeld)));
  const proxy: Proxy = {
    ...conditions,
    port: (server.address() as { port: number }).port,
    targets: [target],
    isDown: false,
    stall: (isForAll = false) => ((holdsNew = isForAll), hold(true)),
    flow: () => ((holdsNew = false), hold(false)),
    cut: () =>
      pairs.forEach(({ sockets }) =>
        sockets.forEach((socket) =>
          socket.writable ? socket.resetAndDestroy() : socket.destroy(),
        ),
      ),
    async close() {
      proxy.cut();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return proxy;
}
