// What the page remembers: for the browser, the key; for the tab, the connection to resume.
import { urlOf } from './dom';
import { programName } from './shell';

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

export const key = remembered('localStorage', 'key');
/** The key from the address. It replaces the stored one only once the server has taken it. */
export const offeredKey = remembered('sessionStorage', 'offered');
/** The build that was last told to reload, so that a stale cache cannot cause an endless loop. */
export const reloadedBuild = remembered('sessionStorage', 'reloaded');
export const token = remembered('sessionStorage', 'token');

const device = remembered('localStorage', 'device');

export function deviceId(): string {
  const id = device.get() ?? `browser-${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  device.set(id);
  return id;
}

/** Moves a key from the address into memory. True if there was one. */
export function takeKeyFromAddress(): boolean {
  const found = new URLSearchParams(location.hash.slice(1)).get('key');
  if (found === null) return false;
  offeredKey.set(found);
  history.replaceState(history.state, '', location.pathname + location.search);
  return true;
}

// A duplicated tab gets a copy of sessionStorage while its original lives on. So the token counts
// only if the page that held it was seen to leave, or the browser says that it discarded it.
const hasLeft = remembered('sessionStorage', 'left');
if (!hasLeft.get() && !('wasDiscarded' in document && document.wasDiscarded)) token.set(undefined);
hasLeft.set(undefined);
addEventListener('pagehide', () => hasLeft.set('yes'));
addEventListener('pageshow', () => hasLeft.set(undefined));
