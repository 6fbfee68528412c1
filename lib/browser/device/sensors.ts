// The browser's sensors, in Android's axes and units.
import { defer, filter, fromEvent, map, Observable, of, switchMap, take, timeout } from 'rxjs';
import { isIos } from '../dom';
import { askForTap } from '../notices';

/** What a sensor's Observable fails with. */
export class Unavailable extends Error {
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
    return askForTap('Use the motion sensors?', async () => (await request()) === 'granted');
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

const hasMotion = 'DeviceMotionEvent' in window;

const all: [name: string, isPresent: boolean, readings: Observable<number[]>][] = [
  [
    'accelerometer',
    hasMotion,
    // Against the standard, iOS gives the pull of gravity and not the force that opposes it.
    motion(
      'devicemotion',
      () => DeviceMotionEvent,
      'accelerometer',
      ({ accelerationIncludingGravity: a }: DeviceMotionEvent) => [a?.x, a?.y, a?.z],
      isIos ? -1 : 1,
    ),
  ],
  [
    'gyroscope',
    hasMotion,
    motion(
      'devicemotion',
      () => DeviceMotionEvent,
      'gyroscope',
      ({ rotationRate: r }: DeviceMotionEvent) => [r?.alpha, r?.beta, r?.gamma],
      Math.PI / 180,
    ),
  ],
  [
    'orientation',
    'DeviceOrientationEvent' in window,
    motion(
      'deviceorientation',
      () => DeviceOrientationEvent,
      'gyroscope',
      ({ alpha, beta, gamma }: DeviceOrientationEvent) => [alpha, beta, gamma],
    ),
  ],
  ['location', 'geolocation' in navigator, location],
];

/** Those that this page can try. Whether the hardware is there shows only when one is started. */
export const sensors = all.flatMap(([name, isPresent, readings]) =>
  isSecureContext && isPresent ? { name, readings } : [],
);
