// What the page remembers: for the browser, its keys; for the tab, its role and its connection.
import type { Welcome } from '../../protocol/session';
import { takeFromAddress } from './address';
import { urlOf } from '../rendering/dom';
import { programName } from '../shell/shell';

interface Remembered {
  get(): string | undefined;
  set(value: string | undefined): void;
}

/** `v1` is the version of these entries. Where storage is forbidden, they last as long as the page. */
function remembered(storage: 'localStorage' | 'sessionStorage', name: string): Remembered {
  const entry = `rx-tau v1 ${name} ${urlOf('')} ${programName}`;
  let fallback: string | undefined;
  return {
    get() {
      try {
        return window[storage].getItem(entry) ?? fallback;
      } catch {
        return fallback;
      }
    },
    set(value) {
      fallback = value;
      try {
        if (value === undefined) window[storage].removeItem(entry);
        else window[storage].setItem(entry, value);
      } catch {
        // The fallback has it.
      }
    },
  };
}

/** The key from the address. It is stored only once the server has taken it. */
const offeredKey = remembered('sessionStorage', 'offered');
/** A tab that was opened in a role stays in it, even in the owner's browser. */
const tabKey = remembered('sessionStorage', 'role');
const ownerKey = remembered('localStorage', 'key');
const roleKey = remembered('localStorage', 'role');
/** The owner's key is kept even then, since the refusal may have been another program's. */
let isOwnerRefused = false;

export const key = (): string | undefined =>
  offeredKey.get() ??
  tabKey.get() ??
  (isOwnerRefused ? undefined : ownerKey.get()) ??
  roleKey.get();

/** The server has taken `key()`, or has given the owner's key for the code. */
export function keyAccepted({ key: given = key(), role }: Welcome): void {
  (role ? roleKey : ownerKey).set(given);
  tabKey.set(role && given);
  offeredKey.set(undefined);
  isOwnerRefused &&= !!role;
}

/** The server has refused `key()`. True if there is now another to try. */
export function keyRefused(): boolean {
  const refused = key();
  if (offeredKey.get() !== undefined) offeredKey.set(undefined);
  else isOwnerRefused = roleKey.get() !== undefined;
  return key() !== refused;
}

/** The build that was last told to reload, so that a stale cache cannot cause an endless loop. */
export const reloadedBuild = remembered('sessionStorage', 'reloaded');
export const token = remembered('sessionStorage', 'token');

const device = remembered('localStorage', 'device');

export function deviceId(): string {
  const id = device.get() ?? `browser-${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  device.set(id);
  return id;
}

/** Moves a key from the address into memory. True if it is not the one in use. */
export function takeKeyFromAddress(): boolean {
  const found = takeFromAddress('key');
  if (found === null) return false;
  const isNew = found !== key();
  offeredKey.set(found);
  return isNew;
}

// A duplicated tab gets a copy of sessionStorage while its original lives on. So the token counts
// only if the page that held it was seen to leave, or the browser says that it discarded it.
const hasLeft = remembered('sessionStorage', 'left');
if (!hasLeft.get() && !('wasDiscarded' in document && document.wasDiscarded)) token.set(undefined);
hasLeft.set(undefined);
addEventListener('pagehide', () => hasLeft.set('yes'));
addEventListener('pageshow', () => hasLeft.set(undefined));
