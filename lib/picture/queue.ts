// Large pictures wait here for the worker thread, in the order in which they were asked for.
import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { convertOnThread } from './thread';
import type { ArgbImage, Raster, Size } from './types';

/** Past this, the picture that has waited longest is given up. */
const MAX_WAITING_MIB = 512;

/** Says nothing against the picture, which may be asked for again. */
export class Dropped extends Error {}

export interface Job {
  readonly result: Promise<ArgbImage>;
  /** Adds a caller. Once each has aborted its signal, the job is dropped unless it has started. */
  want(signal?: AbortSignal): void;
}

interface Waiting {
  readonly bytes: number;
  run(): Promise<void>;
  reject(error: Dropped): void;
}

const waiting = new Set<Waiting>();
let waitingBytes = 0;
let isWorking = false;

function remove(entry: Waiting): boolean {
  if (waiting.has(entry)) waitingBytes -= entry.bytes;
  return waiting.delete(entry);
}

async function work(): Promise<void> {
  isWorking = true;
  // Loading the picture has had this turn of the event loop, and its caller may yet abort.
  await setImmediate();
  for (const entry of waiting) {
    remove(entry);
    await entry.run();
  }
  isWorking = false;
}

/** `onDrop` is called at once if the job is given up, before its result rejects. */
export function enqueue(raster: Raster, size: Size, onDrop: () => void): Job {
  const unwanted = new AbortController();
  const cleanUps: (() => void)[] = [];
  let callers = 0;
  let entry: Waiting;

  const result = new Promise<ArgbImage>((resolve, reject) => {
    entry = {
      bytes: raster.data.length,
      run: () => convertOnThread(raster, size, unwanted.signal).then(resolve, reject),
      reject: (error) => (onDrop(), reject(error)),
    };
    waiting.add(entry);
    waitingBytes += entry.bytes;
  }).finally(() => cleanUps.forEach((cleanUp) => cleanUp()));

  for (const oldest of waiting) {
    if (waitingBytes <= MAX_WAITING_MIB * 2 ** 20) break;
    remove(oldest);
    oldest.reject(new Dropped(`over ${MAX_WAITING_MIB} MiB of pictures wait to be converted`));
  }
  if (!isWorking) void work();

  function want(signal?: AbortSignal): void {
    const leave = (): void => {
      if (--callers > 0) return;
      unwanted.abort();
      if (remove(entry)) entry.reject(new Dropped('it is no longer wanted'));
    };
    callers++;
    if (!signal) return;
    if (signal.aborted) return leave();
    // One signal may serve all the pictures of a layout, and Node warns past ten listeners.
    setMaxListeners(0, signal);
    signal.addEventListener('abort', leave);
    cleanUps.push(() => signal.removeEventListener('abort', leave));
  }

  return { result, want };
}
