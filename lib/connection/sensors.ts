// The sensors that a client is running. Each runs from its first subscriber to its last.
import { Observable, type Subscriber } from 'rxjs';
import type { Dialect } from '../dialect/dialect';
import type { Outlet } from '../dialect/outlet';
import type { Convert } from '../dialect/readings';
import type { ClientPacketOf } from '../protocol/client-packets';
import { quote, TauError } from '../protocol/errors';
import { Unicast } from '../streams/unicast';
import type { ClientError } from './events';

const WHY = {
  'needs-https': 'browsers offer sensors only over HTTPS; serve with tls: true',
  denied: 'the user or the browser denied it',
  missing: 'this device does not have it',
};
type Why = keyof typeof WHY;

interface Listener {
  readonly name: string;
  readonly intervalMs: number;
  readonly convert: Convert;
  readonly subscriber: Subscriber<object>;
}

interface Running {
  readonly listeners: Set<Listener>;
  /** The interval that the client was last asked for. */
  intervalMs?: number;
}

export class Sensors {
  /** Why each stream that has completed early did so. */
  readonly unavailable$ = new Unicast<ClientError>();
  private readonly running = new Map<number, Running>();
  private isEnded = false;

  constructor(
    private readonly dialect: Dialect,
    private readonly outlet: Outlet,
    resumed$: Observable<unknown>,
  ) {
    resumed$.subscribe(() => this.resume());
  }

  readings(name: string, intervalMs: number): Observable<object> {
    return new Observable((subscriber) => {
      if (this.isEnded) return subscriber.complete();
      const found = this.dialect.findSensor(name);
      // In a later tick, so that the order in which an app subscribes does not matter.
      if (typeof found === 'string')
        return queueMicrotask(() => this.giveUp(name, subscriber, found));
      const running = this.running.get(found.index) ?? { listeners: new Set() };
      const listener = { name, intervalMs, convert: found.convert, subscriber };
      this.running.set(found.index, running);
      running.listeners.add(listener);
      this.tune(found.index, running);
      return () => {
        running.listeners.delete(listener);
        this.tune(found.index, running);
      };
    });
  }

  receive(packet: ClientPacketOf<'SensorsDataUpdate' | 'SensorError'>): void {
    for (const { name, subscriber, convert } of this.listenersOf(packet.sensor)) {
      if (packet.type === 'SensorError') this.giveUp(name, subscriber, packet.reason);
      // Android counts nanoseconds.
      else
        subscriber.next({ ...convert(packet.values), timestamp: Number(packet.timestamp) / 1e6 });
    }
  }

  /** For a client that has been reloaded, or whose refusal was lost with the link. */
  private resume(): void {
    for (const [sensor, running] of this.running) {
      running.intervalMs = undefined;
      this.tune(sensor, running);
    }
  }

  end(): void {
    this.isEnded = true;
    for (const sensor of [...this.running.keys()])
      for (const { subscriber } of this.listenersOf(sensor)) subscriber.complete();
  }

  private listenersOf(sensor: number): Listener[] {
    return [...(this.running.get(sensor)?.listeners ?? [])];
  }

  /** A stream never errors because of a client, so it completes and the reason goes beside it. */
  private giveUp(name: string, subscriber: Subscriber<object>, why: Why): void {
    if (subscriber.closed) return;
    const message = `The sensor ${quote(name)} is unavailable: ${WHY[why]}.`;
    this.unavailable$.next(Object.assign(new TauError(`sensor-${why}`, message), { id: name }));
    subscriber.complete();
  }

  /** Runs a sensor as fast as its most demanding listener wants, and stops it after the last. */
  private tune(sensor: number, running: Running): void {
    if (running.listeners.size === 0) {
      this.running.delete(sensor);
      return void this.outlet.post({ type: 'UnsubscribeFromSensor', sensor });
    }
    const intervalMs = Math.min(...Array.from(running.listeners, (each) => each.intervalMs));
    if (intervalMs === running.intervalMs) return;
    running.intervalMs = intervalMs;
    this.outlet.post({ type: 'SubscribeToSensor', sensor, intervalMs });
  }
}
