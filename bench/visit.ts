// What a user does with a page and sees on it.
import { setTimeout } from 'node:timers/promises';
import { HOST } from './servers/panel';
import type { Tab } from './tab';

/** A value that the page showed, from the time just after its first frame was drawn. */
export interface Sighting<T> {
  readonly at: number;
  readonly value: T;
}

/** How long a finger is down. The time to the answer counts from when it lifts. */
const CONTACT_MS = 60;
const PATIENCE_MS = 60_000;

/** Runs in the page. Each frame, it reads the watched values and notes those that are new. */
const WATCHER = `{
  window.watched = {};
  window.lifts = [];
  addEventListener('pointerup', (event) => lifts.push(Date.now() - performance.now() + event.timeStamp), true);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => {
    for (const [name, value] of data) {
      const { seen } = watched[name];
      if (value !== undefined && value !== seen.at(-1)?.value) seen.push({ at: Date.now(), value });
    }
  };
  const frame = () => {
    requestAnimationFrame(frame);
    port2.postMessage(Object.entries(watched).map(([name, { read }]) => [name, read()]));
  };
  frame();
}`;

/** Resolves with the value of an expression in the page, once that is truthy. */
export async function until<T>({ evaluate }: Tab, expression: string): Promise<T> {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await setTimeout(50)) {
    const value = await evaluate<T>(expression);
    if (value) return value;
  }
  throw new Error(`The page never had ${expression}`);
}

export interface Place {
  readonly port: number;
  /** A selector that matches once the page is ready. */
  readonly ready: string;
  /** A script to run before the page's own. */
  readonly before?: string;
}

/** Opens a page for as long as `use` takes. */
export async function visit<T>(tab: Tab, place: Place, use: () => Promise<T>): Promise<T> {
  const { send, evaluate } = tab;
  await send('Page.enable', {});
  const script = await send('Page.addScriptToEvaluateOnNewDocument', {
    source: place.before ?? '',
  });
  await send('Page.navigate', { url: `http://${HOST}:${place.port}/` });
  await until(tab, `!!document.querySelector('${place.ready}')`);
  await evaluate(WATCHER);
  const result = await use();
  await send('Page.removeScriptToEvaluateOnNewDocument', script as object);
  await evaluate('sessionStorage.clear()'); // or the next visit would resume this one
  await send('Page.navigate', { url: 'about:blank' });
  return result;
}

/** Has the page note each new result of a function. Gives a function that fetches them. */
export async function watch<T>(
  { evaluate }: Tab,
  name: string,
  read: string,
): Promise<() => Promise<Sighting<T>[]>> {
  await evaluate(`void (watched.${name} = { seen: [], read: ${read} })`);
  return () => evaluate(`watched.${name}.seen`);
}

export const GO = '[data-id=go]';

/** Taps the button, and gives each tap's time to the frame that shows its answer. */
export async function timeTaps(tab: Tab, count: number, everyMs: number): Promise<number[]> {
  const { send, evaluate } = tab;
  const read = `() => Number(document.querySelector('[data-id=count]').textContent.slice(8))`;
  const counts = await watch<number>(tab, 'count', read);
  const box = await evaluate<{ x: number; y: number }>(
    `document.querySelector('${GO}').getBoundingClientRect().toJSON()`,
  );
  const before = await evaluate<number>('lifts.length');
  const touchPoints = [{ x: box.x + 20, y: box.y + 20 }];
  for (let tap = 0; tap < count; tap++) {
    void send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
    await setTimeout(CONTACT_MS);
    void send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await setTimeout(everyMs - CONTACT_MS);
  }
  await until(tab, `watched.count.seen.at(-1)?.value >= ${before + count}`);
  const [seen, lifts] = await Promise.all([counts(), evaluate<number[]>('lifts')]);
  const answeredAt = (tap: number): number => seen.find(({ value }) => value > tap)?.at ?? NaN;
  return lifts.map((at, tap) => answeredAt(tap) - at).slice(before);
}

/** Runs some work with the page's CPU slowed four times. */
export async function slowed<T>({ send }: Tab, work: () => Promise<T>): Promise<T> {
  await send('Emulation.setCPUThrottlingRate', { rate: 4 });
  return work().finally(() => send('Emulation.setCPUThrottlingRate', { rate: 1 }));
}
