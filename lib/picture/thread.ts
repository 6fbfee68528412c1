// The one worker thread. It starts when it is needed, and ends when it has been idle for a while.
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { convert } from './convert';
import { workerThreads } from './libraries';
import type { ArgbImage, Raster, Size } from './types';
import { workerCode } from './worker-code';

/** Long enough to last from one frame of a camera to the next. Ending it frees its memory. */
const IDLE_MS = 5000;
const STEP_BYTES = 2 ** 20;

let worker: Worker | undefined;
let idle: NodeJS.Timeout | undefined;

function stop(): void {
  void worker?.terminate();
  worker = undefined;
}

async function start(): Promise<Worker | undefined> {
  const code = await workerCode();
  try {
    // The program's own flags, such as a loader's, are not meant for this thread.
    return new (workerThreads().Worker)(code, { eval: true, execArgv: [], env: {} });
  } catch {
    return undefined;
  }
}

/** Left to `postMessage`, the copy of a 9 MB file stalls the event loop for up to 70 ms. */
async function copyInSteps(bytes: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const copy = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    await setImmediate();
    copy.set(bytes.subarray(at, at + STEP_BYTES), at);
  }
  return copy;
}

/**
 * Takes one picture at a time. The thread keeps the process alive only until the result has come
 * or `unwanted` is aborted.
 */
export async function convertOnThread(
  raster: Raster,
  size: Size,
  unwanted: AbortSignal,
): Promise<ArgbImage> {
  clearTimeout(idle);
  const data = await copyInSteps(raster.data);
  const thread = (worker ??= await start());
  // Threads may be forbidden, as under `node --permission`. A stall is better than no picture.
  if (!thread) return convert(raster, size);

  let answer: ArgbImage | string;
  const letGo = (): void => thread.unref();
  try {
    const answered = once(thread, 'message');
    thread.postMessage([{ ...raster, data }, size], [data.buffer]);
    if (unwanted.aborted) letGo();
    else thread.ref();
    unwanted.addEventListener('abort', letGo);
    [answer] = (await answered) as [ArgbImage | string];
  } catch (error) {
    stop(); // It has died, most likely for lack of memory.
    throw error;
  } finally {
    unwanted.removeEventListener('abort', letGo);
    letGo();
    idle = setTimeout(stop, IDLE_MS).unref();
  }
  if (typeof answer === 'string') throw new Error(answer);
  return answer;
}
