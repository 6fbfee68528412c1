// What the page remembers: for the browser, its keys; for the tab, its role and its connection.
import type { Hello, Welcome } from '../../protocol/session';
import { takeFromAddress } from './address';
import { urlOf } from '../rendering/dom';
import { programName } from '../shell/shell';

export interface Remembered {
  get(): string | undefined;
  set(value: string | undefined): void;
}

/** `v1` is the version of these entries. Where storage is forbidden, they last as long as the page. */
export function remembered(
  storage: 'localStorage' | 'sessionStorage',
  name: string,
  program = programName,
): Remembered {
  const entry = `rx-tau v1 ${name} ${urlOf('')} ${program}`;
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

/** The key from the address. It is not yet known whose it is, so it is kept for any program. */
const offeredKey = remembered('sessionStorage', 'offered', '');
// An earlier release, which has just reloaded into this one, kept it under the program's name.
const offeredBefore = remembered('sessionStorage', 'offered');
offeredKey.set(offeredBefore.get() ?? offeredKey.get());
offeredBefore.set(undefined);

// These hold keys of this browser's own. Earlier releases left a whole role's, which are replaced.
/** A tab that was opened in a role stays in it, even in the owner's browser. */
export const tabKey = remembered('sessionStorage', 'role');
export const ownerKey = remembered('localStorage', 'key');
export const roleKey = remembered('localStorage', 'role');
/** It is kept even so, since the refusal may have been that of another program of the same name. */
let refusedOwnerKey: string | undefined;

function storedKey(): string | undefined {
  const owners = ownerKey.get();
  return (
    tabKey.get() ?? (owners === refusedOwnerKey ? undefined : owners) ?? roleKey.get() ?? owners
  );
}

const key = (): string | undefined => offeredKey.get() ?? storedKey();

export const credentials = (): Pick<Hello, 'key' | 'anew' | 'ownKey' | 'agent'> => ({
  key: key(),
  anew: offeredKey.get() !== undefined,
  ownKey: true,
  agent: navigator.userAgent,
});

/** Whether the tab was given a key, rather than taking the one that the browser has. */
export const hasChosenRole = (): boolean => (offeredKey.get() ?? tabKey.get()) !== undefined;

/** A program that has pairing off gives no key, and says nothing about those that are stored. */
export function keyAccepted({ key: given, role }: Welcome): void {
  if (!given) return;
  (role ? roleKey : ownerKey).set(given);
  tabKey.set(role && given);
  offeredKey.set(undefined);
  if (!role) refusedOwnerKey = undefined;
}

/** The server has refused the key. True if there is now another to try. */
export function keyRefused(): boolean {
  const refused = key();
  if (!storedKey()) return false;
  if (offeredKey.get() !== undefined) offeredKey.set(undefined);
  // Another tab may have paired anew.
  else if (tabKey.get()) tabKey.set(roleKey.get() ?? refused);
  else refusedOwnerKey = ownerKey.get();
  return key() !== refused;
}

/** The build that was last told to reload, until a server has taken it. */
export const reloadedBuild = remembered('sessionStorage', 'reloaded');
/** They are kept for any program, so that the user is told of them if another takes the port. */
export const drafts = remembered('sessionStorage', 'drafts', '');
export const token = remembered('sessionStorage', 'token');

const device = remembered('localStorage', 'device');

export function deviceId(): string {
  const id = device.get() ?? `browser-${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  device.set(id);
  return id;
}

/** Moves a key from the address into memory. True if there was one. */
export function takeKeyFromAddress(): boolean {
  const found = takeFromAddress('key');
  if (found === null) return false;
  offeredKey.set(found);
  return true;
}

// A duplicated tab gets a copy of sessionStorage while its original lives on. So the token counts
// only if the page that held it was seen to leave, or the browser says that it discarded it.
const hasLeft = remembered('sessionStorage', 'left');
if (!hasLeft.get() && !('wasDiscarded' in document && document.wasDiscarded)) token.set(undefined);
hasLeft.set(undefined);
addEventListener('pagehide', () => hasLeft.set('yes'));
addEventListener('pageshow', () => hasLeft.set(undefined));
