// A browser lets go of a wake lock whenever the page is hidden, so it is taken again on return.
// WebKit gives one only soon after a tap, so one that was refused is asked for again at the next.

let isWanted = false;
let lock: Promise<WakeLockSentinel | undefined> | undefined;
let isLost = false;

function settle(): void {
  void lock?.then((held) => held?.release());
  isLost = false;
  lock = undefined;
  if (!isWanted || document.hidden) return;
  const lose = (): undefined => void (isLost ||= lock === mine);
  const mine: Promise<WakeLockSentinel | undefined> = navigator.wakeLock
    .request('screen')
    .then((held) => Object.assign(held, { onrelease: lose }), lose);
  lock = mine;
}

export function keepAwake(on: boolean): void {
  isWanted = on && 'wakeLock' in navigator;
  settle();
}

document.addEventListener('visibilitychange', settle);
for (const type of ['pointerup', 'touchend', 'keyup'])
  addEventListener(type, () => isLost && settle(), true);
