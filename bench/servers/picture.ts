// Readies one photo, and tells the parent process how long the event loop stood still.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { decode } from 'jpeg-js';
import { BehaviorSubject } from 'rxjs';
import { image, serve } from '../../lib';
import { encodeClientPacket } from '../../lib/protocol/tau/client-codec';
import { HOST } from './panel';

export interface Readied {
  readonly stallMs: number;
  readonly totalMs: number;
  readonly bytes: number;
}

const SCREEN = { width: 1080, height: 1920 };
/** A photo of 4 by 3, as wide as the screen. */
const EXPECTED_BYTES = 1080 * 810 * 4;

async function measure(work: () => number | Promise<number>): Promise<Readied> {
  const start = performance.now();
  let [last, stallMs] = [start, 0];
  const timer = setInterval(() => {
    stallMs = Math.max(stallMs, performance.now() - last);
    last = performance.now();
  }, 1);
  const bytes = await work();
  const totalMs = performance.now() - start;
  await setTimeout(10);
  clearInterval(timer);
  return { stallMs, totalMs, bytes };
}

async function throughRxTau(path: string): Promise<Readied> {
  const source$ = new BehaviorSubject<string | undefined>(undefined);
  const server = await serve(
    { port: 0, tauPort: 0, host: HOST, pairing: false, quiet: true },
    (connection) => void connection.show(image({ source: source$ })),
  );
  const socket = connect(Number(server.tauPort), HOST);
  const device = { ...SCREEN, deviceId: 'bench', version: 6, sensors: [] };
  socket.write(encodeClientPacket({ type: 'ClientDeviceInfo', ...device }));
  await once(socket, 'data');
  let bytes = 0;
  socket.on('data', (data) => {
    bytes += data.length;
    if (data.includes('Heartbeat')) socket.write(encodeClientPacket({ type: 'HeartbeatResponse' }));
  });
  const result = await measure(async () => {
    source$.next(path);
    while (bytes < EXPECTED_BYTES) await once(socket, 'data');
    return bytes;
  });
  socket.destroy();
  await server.close();
  return result;
}

const onTheLoop = (path: string): Promise<Readied> =>
  measure(() => decode(readFileSync(path), { useTArray: true }).data.length);

const [path = '', how] = process.argv.slice(2);
void (how === 'rx-tau' ? throughRxTau : onTheLoop)(path).then((result) =>
  process.send?.(result, () => process.disconnect()),
);
