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

export type Convert = (values: number[]) => object;

export const axes: Convert = ([x = 0, y = 0, z = 0]) => ({ x, y, z });
const angles: Convert = ([alpha = 0, beta = 0, gamma = 0]) => ({ alpha, beta, gamma });
const place: Convert = ([latitude = 0, longitude = 0, accuracy = 0]) => ({
  latitude,
  longitude,
  accuracy,
});

const STANDARD = new Map(
  Object.entries({ accelerometer: axes, gyroscope: axes, orientation: angles, location: place }),
);

/** One of a device's sensors, and how to read it. */
export interface FoundSensor {
  readonly index: number;
  readonly convert: Convert;
}

export const isStandardSensor = (name: string): boolean => STANDARD.has(name);

/** The sensor that has exactly this name. */
export function findNamedSensor(sensors: readonly string[], name: string): FoundSensor | undefined {
  const index = sensors.indexOf(name);
  return index < 0
    ? undefined
    : { index, convert: STANDARD.get(name) ?? ((values) => ({ values })) };
}
