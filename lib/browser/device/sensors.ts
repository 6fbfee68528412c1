// The browser's sensors, in Android's axes and units.
import {
  defer,
  filter,
  fromEvent,
  map,
  Observable,
  of,
  type Subscription,
  switchMap,
  take,
  throttleTime,
  timeout,
} from 'rxjs';
import type { Screen } from '../../client/screen';
import { say } from '../../protocol/language';
import type { ServerPacketOf } from '../../protocol/server-packets';
import { isIos } from '../rendering/dom';
import { askForTap } from './ask';
import { type SensorName, sensorNames } from './sensor-names';

/** What a sensor's Observable fails with. */
class Unavailable extends Error {
  constructor(readonly reason: 'denied' | 'missing') {
    super(reason);
  }
}

function fail(reason: Unavailable['reason']): never {
  throw new Unavailable(reason);
}

interface Guarded {
  requestPermission?: () => Promise<string>;
}

/** Safari asks the user, and only during a tap. Chromium has a setting. */
async function isAllowed(api: object, permission: string): Promise<boolean> {
  const request = async (): Promise<string> =>
    (await (api as Guarded).requestPermission?.()) ?? 'granted';
  const state = await request().catch(() => 'prompt');
  if (state === 'prompt')
    return askForTap(say('askForSensors'), async () => (await request()) === 'granted');
  const setting = await navigator.permissions
    ?.query({ name: permission as PermissionName })
    .catch(() => undefined);
  return state === 'granted' && setting?.state !== 'denied';
}

const whenVisible = defer(() =>
  document.hidden ? fromEvent(document, 'visibilitychange').pipe(take(1)) : of(undefined),
);

/** A device without the sensor sends one event that holds nothing, or none at all. */
const FIRST_EVENT_MS = 3000;

type Parts = readonly (number | null | undefined)[];

function motion<E>(
  type: string,
  api: () => object,
  permission: string,
  read: (event: E) => Parts,
  scale = 1,
): Observable<number[]> {
  const readings = fromEvent<E & Event>(window, type).pipe(
    timeout({ first: FIRST_EVENT_MS, with: () => fail('missing') }),
    map(read),
    map((parts) =>
      parts.some((part) => typeof part === 'number')
        ? parts.map((part) => (part ?? 0) * scale)
        : fail('missing'),
    ),
  );
  return defer(() => isAllowed(api(), permission)).pipe(
    filter((allowed) => allowed || fail('denied')),
    switchMap(() => whenVisible),
    switchMap(() => readings),
  );
}

const location = new Observable<number[]>((subscriber) => {
  let hasFix = false;
  const watch = navigator.geolocation.watchPosition(
    ({ coords }) => {
      hasFix = true;
      subscriber.next([coords.latitude, coords.longitude, coords.accuracy]);
    },
    (error) => {
      if (error.code === error.PERMISSION_DENIED) subscriber.error(new Unavailable('denied'));
      // A fix that is lost, as in a tunnel, comes back.
      else if (!hasFix) subscriber.error(new Unavailable('missing'));
    },
    { enableHighAccuracy: true },
  );
  return () => navigator.geolocation.clearWatch(watch);
});

const readings: Record<SensorName, Observable<number[]>> = {
  // Against the standard, iOS gives the pull of gravity and not the force that opposes it.
  accelerometer: motion(
    'devicemotion',
    () => DeviceMotionEvent,
    'accelerometer',
    ({ accelerationIncludingGravity: a }: DeviceMotionEvent) => [a?.x, a?.y, a?.z],
    isIos ? -1 : 1,
  ),
  gyroscope: motion(
    'devicemotion',
    () => DeviceMotionEvent,
    'gyroscope',
    ({ rotationRate: r }: DeviceMotionEvent) => [r?.alpha, r?.beta, r?.gamma],
    Math.PI / 180,
  ),
  orientation: motion(
    'deviceorientation',
    () => DeviceOrientationEvent,
    'gyroscope',
    ({ alpha, beta, gamma }: DeviceOrientationEvent) => [alpha, beta, gamma],
  ),
  location,
};

/** Sends a sensor's readings to the server, until this is unsubscribed. */
export function startSensor(
  { sensor, intervalMs }: ServerPacketOf<'SubscribeToSensor'>,
  send: Screen['send'],
): Subscription {
  const name = sensorNames[sensor];
  return defer(() => (name ? readings[name] : fail('missing')))
    .pipe(throttleTime(intervalMs, undefined, { trailing: true }))
    .subscribe({
      next(values) {
        const timestamp = String(Math.round(performance.now() * 1e6));
        send({ type: 'SensorsDataUpdate', sensor, timestamp, values });
      },
      error(error) {
        const reason = error instanceof Unavailable ? error.reason : 'missing';
        send({ type: 'SensorError', sensor, reason });
      },
    });
}
