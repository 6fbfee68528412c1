import { Observable, type Subscriber } from 'rxjs';
import type { ClientPacketOf } from '../protocol/client-packets';
import { quote, TauError } from '../protocol/errors';
import { type Peer, reportClientError } from './peer';
import { findSensor, isBrowserSensor } from './readings';

interface Listener {
  readonly name: string;
  readonly intervalMs: number;
  readonly convert: (values: number[]) => object;
  readonly subscriber: Subscriber<object>;
}

export interface RunningSensor {
  readonly listeners: Set<Listener>;
  /** The interval that the client was last asked for. */
  intervalMs?: number;
}

const WHY = {
  'needs-https': 'browsers offer sensors only over HTTPS; serve with tls: true',
  denied: 'the user or the browser denied it',
  missing: 'this device does not have it',
};

/** A stream never errors because of a client, so it completes and the reason goes beside it. */
function giveUp(
  peer: Peer,
  name: string,
  subscriber: Subscriber<object>,
  why: keyof typeof WHY,
): void {
  const error = new TauError(
    `sensor-${why}`,
    `The sensor ${quote(name)} is unavailable: ${WHY[why]}.`,
  );
  const isHeard = peer.events.clientError?.observed;
  reportClientError(peer, name, error);
  peer.host.report(error, isHeard ? 'client' : 'program');
  subscriber.complete();
}

/** Runs a sensor as fast as its most demanding listener wants, and stops it after the last. */
function tune(peer: Peer, sensor: number, running: RunningSensor): void {
  if (running.listeners.size === 0) {
    peer.sensors?.delete(sensor);
    peer.outbound.post({ type: 'UnsubscribeFromSensor', sensor });
    return;
  }
  const intervalMs = Math.min(...Array.from(running.listeners, (each) => each.intervalMs));
  if (intervalMs === running.intervalMs) return;
  running.intervalMs = intervalMs;
  peer.outbound.post({ type: 'SubscribeToSensor', sensor, intervalMs });
}

export function sensorOf(peer: Peer, name: string, intervalMs: number): Observable<object> {
  return new Observable((subscriber) => {
    if (peer.reason) return subscriber.complete();
    const { device } = peer;
    const found = device.version >= 3 ? findSensor(device, name) : undefined;
    if (!found) {
      const needsHttps = device.kind === 'browser' && !device.secure && isBrowserSensor(name);
      // In a later tick, so that the order in which an app subscribes does not matter.
      return queueMicrotask(() => {
        if (!subscriber.closed)
          giveUp(peer, name, subscriber, needsHttps ? 'needs-https' : 'missing');
      });
    }
    const sensors = (peer.sensors ??= new Map<number, RunningSensor>());
    const running = sensors.get(found.index) ?? { listeners: new Set() };
    const listener = { name, intervalMs, convert: found.convert, subscriber };
    sensors.set(found.index, running);
    running.listeners.add(listener);
    tune(peer, found.index, running);
    return () => {
      running.listeners.delete(listener);
      tune(peer, found.index, running);
    };
  });
}

const listenersOf = (peer: Peer, sensor: number): Listener[] => [
  ...(peer.sensors?.get(sensor)?.listeners ?? []),
];

export function receiveReading(peer: Peer, packet: ClientPacketOf<'SensorsDataUpdate'>): void {
  const timestamp = Number(packet.timestamp) / 1e6; // Android counts nanoseconds
  for (const { subscriber, convert } of listenersOf(peer, packet.sensor)) {
    subscriber.next({ ...convert(packet.values), timestamp });
  }
}

export function receiveSensorError(peer: Peer, packet: ClientPacketOf<'SensorError'>): void {
  for (const { name, subscriber } of listenersOf(peer, packet.sensor))
    giveUp(peer, name, subscriber, packet.reason);
}

/** For a client that has been reloaded, or whose refusal was lost with the link. */
export function restartSensors(peer: Peer): void {
  for (const [sensor, running] of peer.sensors ?? []) {
    running.intervalMs = undefined;
    tune(peer, sensor, running);
  }
}

export function endSensors(peer: Peer): void {
  for (const sensor of [...(peer.sensors?.keys() ?? [])]) {
    for (const { subscriber } of listenersOf(peer, sensor)) subscriber.complete();
  }
}
