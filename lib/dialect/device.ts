import { language } from '../layout/rules';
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
  /** The user's language, such as `de-AT`, if it has named one that `Intl` takes. A TAU client does not. */
  readonly language: string | undefined;
  /** Its time zone, such as `Europe/Vienna`, if it has named one that `Intl` takes. */
  readonly timeZone: string | undefined;
  /** The version of the TAU protocol that it speaks. */
  readonly version: number;
  /** The names of the sensors that it offers. */
  readonly sensors: readonly string[];
  /** Whether it is a page in a secure context, which sensors, `keepAwake` and `notify` need. */
  readonly secure: boolean;
  /** Which methods have an effect on it. Calling the others is harmless. */
  readonly can: Readonly<Record<'toast' | 'vibrate' | 'keepAwake' | 'notify', boolean>>;
}

/** Those that have passed, in lower case, so that their number is bounded. */
const timeZones = new Set<string>();

function isTimeZone(timeZone = ''): boolean {
  if (timeZone === '') return false;
  try {
    if (!timeZones.has(timeZone.toLowerCase())) new Intl.DateTimeFormat('en', { timeZone });
    timeZones.add(timeZone.toLowerCase());
    return true;
  } catch {
    return false;
  }
}

/** Devices that can do the same share this, since a server may hold thousands. */
const abilities = new Map<string, Device['can']>();

function toAbilities(toast: boolean, features: readonly string[]): Device['can'] {
  const has = (feature: string): boolean => features.includes(feature);
  const can = {
    toast,
    vibrate: has('vibrate'),
    keepAwake: has('keepAwake'),
    notify: has('notify'),
  };
  const key = Object.values(can).join();
  if (!abilities.has(key)) abilities.set(key, Object.freeze(can));
  return abilities.get(key)!;
}

export function toDevice(kind: Device['kind'], info: DeviceInfo, hasToasts: boolean): Device {
  const { width, height, deviceId, version, sensors, features = [] } = info;
  return {
    kind,
    width,
    height,
    deviceId,
    language: language.read(info.language) as string | undefined,
    timeZone: isTimeZone(info.timeZone) ? info.timeZone : undefined,
    version,
    sensors,
    secure: features.includes('secure'),
    can: toAbilities(hasToasts, features),
  };
}
