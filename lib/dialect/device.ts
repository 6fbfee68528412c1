import type { DeviceInfo } from '../protocol/client-packets';

/** What a client says about itself. None of it is proof of anything. */
export interface Device {
  /** Which client it is. */
  readonly kind: 'browser' | 'tau';
  /** The width of its screen when it connected, in pixels; for a browser, CSS pixels. */
  readonly width: number;
  /** The height of its screen. */
  readonly height: number;
  /** A name that stays the same between connections. */
  readonly deviceId: string;
  /** The version of the TAU protocol that it speaks. */
  readonly version: number;
  /** The names of the sensors that it offers. */
  readonly sensors: readonly string[];
  /** Whether it is a page in a secure context, which sensors, `keepAwake` and `notify` need. */
  readonly secure: boolean;
  /** Which methods have an effect on it. Calling the others is harmless. */
  readonly can: Readonly<Record<'toast' | 'vibrate' | 'keepAwake' | 'notify', boolean>>;
}

export function toDevice(kind: Device['kind'], info: DeviceInfo, hasToasts: boolean): Device {
  const { width, height, deviceId, version, sensors, features = [] } = info;
  const can = {
    toast: hasToasts,
    vibrate: features.includes('vibrate'),
    keepAwake: features.includes('keepAwake'),
    notify: features.includes('notify'),
  };
  return {
    kind,
    width,
    height,
    deviceId,
    version,
    sensors,
    secure: features.includes('secure'),
    can,
  };
}
