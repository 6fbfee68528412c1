// Android's sensors, under the names and in the units that browsers have.
import { axes, type Convert, findNamedSensor, type FoundSensor } from '../readings';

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

/** Makers name Android's sensors as they please, so these are patterns, the best first. */
const PATTERNS = new Map<string, [RegExp, Convert][]>([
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

export function findAndroidSensor(
  sensors: readonly string[],
  name: string,
): FoundSensor | undefined {
  for (const [pattern, convert] of PATTERNS.get(name) ?? []) {
    const index = sensors.findIndex((each) => pattern.test(each));
    if (index >= 0) return { index, convert };
  }
  return findNamedSensor(sensors, name);
}
