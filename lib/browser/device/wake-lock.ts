// A browser lets go of a wake lock whenever the page is hidden, so it is taken again on return.

let isWanted = false;
let lock: Promise<WakeLockSentinel | undefined> | undefined;

function settle(): void {
  void lock?.then((held) => held?.release());
  lock =
    isWanted && !document.hidden
      ? navigator.wakeLock.request('screen').catch(() => undefined)
      : undefined;
}

export function keepAwake(on: boolean): void {
  isWanted = on && 'wakeLock' in navigator;
  settle();
}

document.addEventListener('visibilitychange', settle);
