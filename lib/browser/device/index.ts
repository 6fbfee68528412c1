// What the program may ask of the device, apart from showing a layout.
import { Subscription } from 'rxjs';
import type { DevicePacket } from '../../client/apply';
import type { Screen } from '../../client/screen';
import type { DeviceInfo } from '../../protocol/client-packets';
import type { ServerPacketOf } from '../../protocol/server-packets';
import type { ShowAlarms } from '../alarms/bar';
import { ended$ } from '../link/state';
import { deviceId } from '../link/memory';
import { showToast } from '../shell/notices';
import { createPart } from '../loading/parts';
import type { Questions } from './confirm';
import { sensorNames } from './sensor-names';
import { pageSize, watchSize } from './size';

const confirming = createPart(() => import('./confirm.js'));
const sensing = createPart(() => import('./sensors.js'));
const transferring = createPart(() => import('../files/download.js'));
const waking = createPart(() => import('./wake-lock.js'));
const alarming = createPart(() => import('../alarms/bar.js'));
const notifying = createPart(() => import('./notify.js'));

const features = {
  acts: true,
  download: true,
  revise: true,
  window: true,
  interleave: true,
  empty: true,
  splice: true,
  alarms: true,
  secure: isSecureContext,
  vibrate: 'vibrate' in navigator && navigator.maxTouchPoints > 0,
  keepAwake: 'wakeLock' in navigator,
  notify: isSecureContext && 'Notification' in window,
};

export const describeDevice = (): DeviceInfo => ({
  type: 'ClientDeviceInfo',
  ...pageSize(),
  language: navigator.language,
  timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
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

/** What the user does goes to `act`, and all else to `send`. */
export function createDevice(send: Screen['send'], act: Screen['send']): Device {
  let awake: ReturnType<typeof waking.load> | undefined;
  let questions: Promise<Questions> | undefined;
  let alarms: Promise<ShowAlarms> | undefined;
  const running = new Map<number, Subscription>();

  watchSize(send);
  const forgetQuestions = (): void => void questions?.then((all) => all.forget());

  async function showNotification(packet: ServerPacketOf<'Notify'>): Promise<void> {
    // The next connection may use the same id for another request.
    const asked = ended$.subscribe(() => asked.unsubscribe());
    const { notify } = await notifying.load();
    const yes = !asked.closed && (await notify(packet).catch(() => false));
    if (!asked.closed) send({ type: 'Answer', id: packet.id, yes });
    asked.unsubscribe();
  }

  function stopSensor(sensor: number): void {
    running.get(sensor)?.unsubscribe();
    running.delete(sensor);
  }

  return {
    handle(packet) {
      if ('transfer' in packet)
        return void transferring.load().then(({ receive }) => receive(packet, send));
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
          questions ??= confirming.load().then(({ createQuestions }) => createQuestions(act));
          return void questions.then((all) => all.ask(packet));
        case 'WithdrawConfirm':
          return void questions?.then((all) => all.withdraw(packet.id));
        case 'Notify':
          return void showNotification(packet);
        case 'Alarms':
          alarms ??= alarming.load().then(({ createAlarmBar }) => createAlarmBar(act));
          return void alarms.then((show) => show(packet.alarms));
        case 'Vibrate':
          return void navigator.vibrate?.([...packet.pattern]);
        case 'KeepAwake':
          return void (awake ??= waking.load()).then(({ keepAwake }) => keepAwake(packet.on));
      }
    },
    pause: forgetQuestions,
    reset() {
      for (const sensor of running.keys()) stopSensor(sensor);
      void awake?.then(({ keepAwake }) => keepAwake(false));
      forgetQuestions();
      void alarms?.then((show) => show([]));
      ended$.next();
    },
  };
}
