const hasMotion = 'DeviceMotionEvent' in window;

const isPresent = {
  accelerometer: hasMotion,
  gyroscope: hasMotion,
  orientation: 'DeviceOrientationEvent' in window,
  location: 'geolocation' in navigator,
};

export type SensorName = keyof typeof isPresent;

/** Those that this page can try. Whether the hardware is there shows only when one is started. */
export const sensorNames = (Object.keys(isPresent) as SensorName[]).filter(
  (name) => isSecureContext && isPresent[name],
);
