// What the program may ask of the device, apart from showing a layout.
import { type Subscription, throttleTime } from 'rxjs';
import type { DevicePacket } from '../../client/apply';
import type { Screen } from '../../client/screen';
import type { DeviceInfo } from '../../protocol/client-packets';
import { deviceId } from '../memory';
import { showToast } from '../notices';
import { createQuestions } from './confirm';
import { notify } from './notify';
import { sensors, Unavailable } from './sensors';
import { keepAwake } from './wake-lock';

const features = {
  secure: isSecureContext,
  vibrate: 'vibrate' in navigator && navigator.maxTouchPoints > 0,
  keepAwake: 'wakeLock' in navigator,
  notify: isSecureContext && 'Notification' in window,
};

export const describeDevice = (): DeviceInfo => ({
  type: 'ClientDeviceInfo',
  width: Math.round(innerWidth),
  height: Math.round(innerHeight),
  deviceId: deviceId(),
  version: 6,
  sensors: sensors.map(({ name }) => name),
  features: Object.entries(features).flatMap(([name, isThere]) => (isThere ? name : [])),
});

export interface Device {
  handle(packet: DevicePacket): void;
  /** The link is down. The server asks its questions again when it is back. */
  pause(): void;
  /** The connection is over. */
  reset(): void;
}

export function createDevice(send: Screen['send']): Device {
  const questions = createQuestions(send);
  const running = new Map<number, Subscription>();

  function startSensor(sensor: number, intervalMs: number): Subscription | void {
    const readings = sensors[sensor]?.readings;
    if (!readings) return send({ type: 'SensorError', sensor, reason: 'missing' });
    return readings.pipe(throttleTime(intervalMs, undefined, { trailing: true })).subscribe({
      next(values) {
        const timestamp = String(Math.round(performance.now() * 1e6));
        send({ type: 'SensorsDataUpdate', sensor, timestamp, values });
      },
      error: (error) =>
        send({
          type: 'SensorError',
          sensor,
          reason: error instanceof Unavailable ? error.reason : 'missing',
        }),
    });
  }

  function stopSensor(sensor: number): void {
    running.get(sensor)?.unsubscribe();
    running.delete(sensor);
  }

  return {
    handle(packet) {
      switch (packet.type) {
        case 'SubscribeToSensor': {
          stopSensor(packet.sensor);
          const started = startSensor(packet.sensor, packet.intervalMs);
          return void (started && running.set(packet.sensor, started));
        }
        case 'UnsubscribeFromSensor':
          return stopSensor(packet.sensor);
        case 'Toast':
          return showToast(packet);
        case 'Confirm':
          return questions.ask(packet);
        case 'Notify':
          return void notify(packet)
            .catch(() => false)
            .then((yes) => send({ type: 'Answer', id: packet.id, yes }));
        case 'Vibrate':
          return void navigator.vibrate?.([...packet.pattern]);
        case 'KeepAwake':
          return keepAwake(packet.on);
      }
    },
    pause: () => questions.forget(),
    reset() {
      for (const sensor of running.keys()) stopSensor(sensor);
      keepAwake(false);
    },
  };
}
