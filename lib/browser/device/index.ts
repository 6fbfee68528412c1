// What the program may ask of the device, apart from showing a layout.
import { Subscription } from 'rxjs';
import type { DevicePacket } from '../../client/apply';
import type { Screen } from '../../client/screen';
import type { DeviceInfo } from '../../protocol/client-packets';
import { deviceId } from '../memory';
import { showToast } from '../notices';
import { createPart } from '../parts';
import { createQuestions } from './confirm';
import { sensorNames } from './sensor-names';
import { keepAwake } from './wake-lock';

const sensing = createPart(() => import('./sensors.js'));
const notifying = createPart(() => import('./notify.js'));

const features = {
  revise: true,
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
  sensors: sensorNames,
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

  function stopSensor(sensor: number): void {
    running.get(sensor)?.unsubscribe();
    running.delete(sensor);
  }

  return {
    handle(packet) {
      switch (packet.type) {
        case 'SubscribeToSensor': {
          stopSensor(packet.sensor);
          const wanted = new Subscription();
          running.set(packet.sensor, wanted);
          return void sensing
            .load()
            .then(({ startSensor }) => wanted.closed || wanted.add(startSensor(packet, send)));
        }
        case 'UnsubscribeFromSensor':
          return stopSensor(packet.sensor);
        case 'Toast':
          return showToast(packet);
        case 'Confirm':
          return questions.ask(packet);
        case 'Notify':
          return void notifying
            .load(packet.id)
            .then(({ notify }) => notify(packet))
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
