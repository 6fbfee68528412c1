// One set of names, axes and units for the sensors of browsers and of Android.

/** Along the phone held upright: `x` to the right, `y` to its top, `z` out of its screen. */
export interface Axes {
  /** To the right. */
  readonly x: number;
  /** To the top. */
  readonly y: number;
  /** Out of the screen. */
  readonly z: number;
}

/** How the phone is turned, in degrees. Flat on a table, `beta` and `gamma` are 0. */
export interface Orientation {
  /** Its turn on the table, anticlockwise, from 0 to 360. Where 0 lies depends on the client. */
  readonly alpha: number;
  /** How far its top is raised, from -180 to 180. */
  readonly beta: number;
  /** How far its left edge is raised, from -90 to 90. */
  readonly gamma: number;
}

/** Where the phone is. */
export interface Place {
  /** Degrees north. */
  readonly latitude: number;
  /** Degrees east. */
  readonly longitude: number;
  /** Metres. */
  readonly accuracy: number;
}

/** The sensors that have the same name on every client, and what each gives. */
export interface Readings {
  /** In m/s², with gravity: a phone that lies on its back reads 9.8 on `z`. */
  readonly accelerometer: Axes;
  /** In radians a second, anticlockwise about each axis. */
  readonly gyroscope: Axes;
  /** In degrees. */
  readonly orientation: Orientation;
  /** Browsers only. */
  readonly location: Place;
}

/** What a sensor gives. One that is named as in `device.sensors` gives its numbers as they come. */
export type Reading<Name extends string> = (Name extends keyof Readings
  ? Readings[Name]
  : { readonly values: readonly number[] }) & {
  /** Milliseconds on the client's own clock. Only differences mean anything. */
  readonly timestamp: number;
};

type Convert = (values: number[]) => object;

const axes: Convert = ([x = 0, y = 0, z = 0]) => ({ x, y, z });
const angles: Convert = ([alpha = 0, beta = 0, gamma = 0]) => ({ alpha, beta, gamma });
const place: Convert = ([latitude = 0, longitude = 0, accuracy = 0]) => ({
  latitude,
  longitude,
  accuracy,
});

const DEGREES = 180 / Math.PI;

/** Android's rotation vector is a unit quaternion; the W3C's angles turn about z, x and y in turn. */
const fromRotationVector: Convert = ([x = 0, y = 0, z = 0, given]) => {
  const w = given ?? Math.sqrt(Math.max(0, 1 - x * x - y * y - z * z));
  const facing = 1 - 2 * (x * x + y * y);
  const sinBeta = 2 * (y * z + w * x);
  const [sinAlpha, cosAlpha] = [2 * (w * z - x * y), 1 - 2 * (x * x + z * z)];
  // Gamma stays within a quarter turn, so a phone that faces down has beta past one.
  const side = facing < 0 ? -1 : 1;
  const cosBeta = side * Math.hypot(sinAlpha, cosAlpha);
  const isUpright = Math.abs(cosBeta) < 1e-6; // then alpha and gamma turn about the same axis
  const alpha = isUpright
    ? Math.atan2(2 * (x * y + w * z), 1 - 2 * (y * y + z * z))
    : Math.atan2(side * sinAlpha, side * cosAlpha);
  return {
    alpha: (alpha * DEGREES + 360) % 360,
    beta: Math.atan2(sinBeta, cosBeta) * DEGREES,
    gamma: isUpright ? 0 : Math.atan2(side * 2 * (w * y - x * z), side * facing) * DEGREES,
  };
};

/** Android's older orientation sensor measures each angle clockwise. */
const fromAzimuth: Convert = ([azimuth = 0, pitch = 0, roll = 0]) => ({
  alpha: (360 - azimuth) % 360,
  beta: 0 - pitch,
  gamma: 0 - roll,
});

const ON_BROWSERS = new Map(
  Object.entries({ accelerometer: axes, gyroscope: axes, orientation: angles, location: place }),
);

/** Makers name Android's sensors as they please, so these are patterns, the best first. */
const ON_TAU = new Map<string, [RegExp, Convert][]>([
  ['accelerometer', [[/^(?!.*(linear|uncal)).*accel/i, axes]]],
  ['gyroscope', [[/^(?!.*uncal).*gyro/i, axes]]],
  [
    'orientation',
    [
      [/^(?!.*(game|geomag)).*rotation.?vector/i, fromRotationVector],
      [/rotation.?vector/i, fromRotationVector],
      [/^(?!.*(device|screen|display)).*orientation/i, fromAzimuth],
    ],
  ],
]);

/** Which of a device's sensors a name means, and how to read it. */
export function findSensor(
  { kind, sensors }: { kind: string; sensors: readonly string[] },
  name: string,
): { index: number; convert: Convert } | undefined {
  const candidates = (kind === 'tau' && ON_TAU.get(name)) || [];
  for (const [pattern, convert] of candidates) {
    const index = sensors.findIndex((each) => pattern.test(each));
    if (index >= 0) return { index, convert };
  }
  const index = sensors.indexOf(name);
  return index < 0
    ? undefined
    : { index, convert: ON_BROWSERS.get(name) ?? ((values) => ({ values })) };
}

export const isBrowserSensor = (name: string): boolean => ON_BROWSERS.has(name);
