// The list of devices as it is stored, and the changes to it. Nothing here has effects.
// It is checked without io-ts, whose loading would add a twelfth to every program's start.
import { isRecord } from '../../layout/rules';
import { quote } from '../../protocol/errors';

export interface Entry {
  id: string;
  name: string;
  role: string;
  lastSeen: number;
  isRenamed?: boolean;
  /** Tells other processes that it is connected, and runs out if this one dies. */
  onlineUntil?: number;
}

/** Times are milliseconds since 1970. */
export interface DeviceList {
  version: 1;
  devices: Entry[];
  /** The ids that are shut out. None is ever dropped. */
  revoked: string[];
  usedInvitations: { id: string; device: string; expiresAt: number }[];
}

const isString = (input: unknown): boolean => typeof input === 'string';
const isTime = (input: unknown): boolean => Number.isSafeInteger(input) && Number(input) >= 0;

const IS_ITEM: Record<Exclude<keyof DeviceList, 'version'>, (item: unknown) => boolean> = {
  devices: (item) =>
    isRecord(item) &&
    [item.id, item.name, item.role].every(isString) &&
    isTime(item.lastSeen) &&
    (item.isRenamed === undefined || typeof item.isRenamed === 'boolean') &&
    (item.onlineUntil === undefined || isTime(item.onlineUntil)),
  revoked: isString,
  usedInvitations: (item) =>
    isRecord(item) && isString(item.id) && isString(item.device) && isTime(item.expiresAt),
};

/** Why this is not a `DeviceList`, if it is not. */
export function faultOf(list: unknown): string | undefined {
  if (!isRecord(list)) return `it is ${quote(list)}, not a list of devices`;
  if (list.version !== 1) return `version is ${quote(list.version)}, not 1`;
  for (const [name, isItem] of Object.entries(IS_ITEM)) {
    const items = list[name];
    if (!Array.isArray(items)) return `${name} is ${quote(items)}, not a list`;
    const at = items.findIndex((item) => !isItem(item));
    if (at >= 0) return `${name}.${at} is damaged: ${quote(items[at])}`;
  }
  return undefined;
}

export const EMPTY: DeviceList = { version: 1, devices: [], revoked: [], usedInvitations: [] };

/** A device that is left out still gets in, since its key proves who it is, and is listed again. */
export const MAX_FOR_A_ROLE = 200;

/** How long a used invitation is kept after it has expired, in case a clock is behind. */
const SPARE_MS = 24 * 60 * 60 * 1000;

/** What one process knows, and the stored list may not. */
export interface Changes {
  readonly seen: ReadonlyMap<string, Entry>;
  readonly revoked: ReadonlySet<string>;
  readonly isOnline: (entry: Entry) => boolean;
}

/** Keeps those that were renamed, then those that are online, then those seen last. */
function bounded(entries: Entry[], isOnline: Changes['isOnline']): Entry[] {
  if (entries.length <= MAX_FOR_A_ROLE) return entries;
  const rank = (entry: Entry): number => (entry.isRenamed ? 2 : 0) + Number(isOnline(entry));
  const counts = new Map<string, number>();
  const kept = new Set<Entry>();
  for (const entry of entries.toSorted((a, b) => rank(b) - rank(a) || b.lastSeen - a.lastSeen)) {
    const count = counts.get(entry.role) ?? 0;
    counts.set(entry.role, count + 1);
    if (count < MAX_FOR_A_ROLE) kept.add(entry);
  }
  return entries.filter((entry) => kept.has(entry));
}

/** The stored name stands, since another process may have changed it. */
export const seenAgain = (stored: Entry | undefined, seen: Entry): Entry => ({
  ...(stored ?? seen),
  lastSeen: seen.lastSeen,
  onlineUntil: seen.onlineUntil,
});

/** Devices stay in the order in which they paired. */
export function withChanges(list: DeviceList, changes: Changes, now: number): DeviceList {
  const byId = new Map(list.devices.map((entry) => [entry.id, entry]));
  for (const [id, entry] of changes.seen) byId.set(id, seenAgain(byId.get(id), entry));
  const revoked = [...new Set([...list.revoked, ...changes.revoked])];
  for (const id of revoked) byId.delete(id);
  return {
    ...list,
    devices: bounded([...byId.values()], changes.isOnline),
    revoked,
    usedInvitations: list.usedInvitations.filter(({ expiresAt }) => expiresAt + SPARE_MS > now),
  };
}

export function withName(list: DeviceList, entry: Entry, name: string): DeviceList {
  const at = list.devices.findIndex(({ id }) => id === entry.id);
  const renamed = { ...(list.devices[at] ?? entry), name, isRenamed: true };
  return { ...list, devices: at < 0 ? [...list.devices, renamed] : list.devices.with(at, renamed) };
}

type Use = DeviceList['usedInvitations'][number];

/** The first use of an invitation stands. */
export const withUse = (list: DeviceList, use: Use): DeviceList =>
  list.usedInvitations.some(({ id }) => id === use.id)
    ? list
    : { ...list, usedInvitations: [...list.usedInvitations, use] };
