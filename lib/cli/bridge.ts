// The app behind `rx-tau connect`: it gives each client a connection of its own to a TAU server.
import { connect } from 'node:net';
import { isLeft } from 'fp-ts/Either';
import { distinctUntilChanged, Observable, repeat, skipWhile, tap } from 'rxjs';
import type { App } from '../connection/app';
import type { Connection } from '../connection/connection';
import { layout } from '../layout/layout';
import type { Layout } from '../layout/types';
import { page } from '../layout/page';
import { label } from '../layout/widgets/label';
import type { ClientPacket } from '../protocol/client-packets';
import { encodeClientPacket, isInTau } from '../protocol/tau/client-codec';
import { serverFramer } from '../protocol/tau/framing';
import { isLegalId } from '../protocol/tau/text';
import { withPort } from '../server/addresses';
import { createRelay } from './relay';

export interface Upstream {
  readonly host: string;
  readonly port: number;
}

const CONNECT_MS = 5000;
const RETRY_MS = 1000;
/** Room for the largest picture: 4096x4096 pixels of 4 bytes. */
const MAX_PACKET_BYTES = 65 * 2 ** 20;
const MAX_UNREAD_BYTES = 16 * 2 ** 20;

/** The id of the bridge's own layout, of which the upstream must hear nothing. */
const NOTICE = 'rx-tau-notice';

/** What a client's packet is to a TAU server, if it is anything. */
function forUpstream(packet: ClientPacket): ClientPacket | undefined {
  if (packet.type === 'SensorError') {
    return {
      type: 'ServerRequestProcessingError',
      id: '',
      message: `Sensor ${packet.sensor} is ${packet.reason}`,
    };
  }
  if (!isInTau(packet) || packet.type === 'HeartbeatResponse') return undefined;
  return 'id' in packet && (packet.id === NOTICE || !isLegalId(packet.id)) ? undefined : packet;
}

/** One attempt. It emits true when it has connected, and false when the socket has closed. */
const attempt = (connection: Connection, upstream: Upstream): Observable<boolean> =>
  new Observable((subscriber) => {
    const socket = connect({
      ...upstream,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: CONNECT_MS,
      timeout: CONNECT_MS,
    });
    function say(packet: ClientPacket | undefined): void {
      if (socket.writableLength > MAX_UNREAD_BYTES) socket.destroy();
      else if (packet) socket.write(encodeClientPacket(packet));
    }
    const refuse = (id: string, message: string): void =>
      say(forUpstream({ type: 'ServerRequestProcessingError', id, message }));
    const relay = createRelay(connection, refuse);
    const sensors = new Set<number>();
    const frame = serverFramer(MAX_PACKET_BYTES, (decoded) => {
      if (isLeft(decoded)) return refuse('', decoded.left.message);
      const packet = decoded.right;
      // Answered here, so that the program keeps a phone that is offline for a moment.
      if (packet.type === 'Heartbeat') return say({ type: 'HeartbeatResponse' });
      if (packet.type === 'SubscribeToSensor') sensors.add(packet.sensor);
      relay(packet);
    });

    socket.on('connect', () => {
      socket.setTimeout(0);
      const { width, height, deviceId, version, sensors } = connection.device;
      say({ type: 'ClientDeviceInfo', width, height, deviceId, version, sensors: [...sensors] });
      subscriber.add(connection.subscribe((packet) => say(forUpstream(packet))));
      subscriber.next(true);
    });
    socket.on('data', (data) => frame(data) || socket.destroy());
    socket.on('timeout', () => socket.destroy());
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      for (const sensor of sensors) connection.send({ type: 'UnsubscribeFromSensor', sensor });
      subscriber.next(false);
      subscriber.complete();
    });
    // What the user did last is still written, but a server that does not read is not waited for.
    return () =>
      socket.connecting || socket.writableLength > 0 ? socket.destroy() : socket.destroySoon();
  });

export function bridgeTo(upstream: Upstream): App {
  const address = withPort(upstream.host, upstream.port);
  const notice = (note: string): Layout => layout({ id: NOTICE }, page(NOTICE, label(note)));
  const down = notice(`The program at ${address} cannot be reached.\nTrying again…`);
  const up = notice(`Connected to ${address}.\nWaiting for its layout…`);
  return (connection) =>
    attempt(connection, upstream).pipe(
      repeat({ delay: RETRY_MS }),
      distinctUntilChanged(),
      skipWhile((isUp) => isUp),
      tap((isUp) => connection.show(isUp ? up : down)),
    );
}
