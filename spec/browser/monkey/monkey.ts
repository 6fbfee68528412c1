// Makes seeded moves on a page with real touches, and checks what each has made the page send.
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { newPhone, online } from '../../support/browser';
import { until } from '../../support/wait';
import { openEyes } from './eyes';
import { MOVES } from './moves';

/** Gives numbers between two bounds. */
function randomFrom(seed) {
  const shares = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 10_007 });
  let at = 0;
  return (low, high) => low + ((high - low) * shares[at++ % shares.length]) / 10_000;
}

/** Each event says when it was made, so that a busy machine does not make a tap into a rest. */
async function handOn(page) {
  const session = await page.context().newCDPSession(page);
  const send = (type, touchPoints, ms) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp: ms / 1000 });
  return {
    async press(point, ms = 0) {
      const start = Date.now();
      const down = send('touchStart', [point], start);
      if (ms > 0) await down.then(() => setTimeout(ms));
      await Promise.all([down, send('touchEnd', [], start + ms + 1)]);
    },
    async stroke({ x, y }, dx, dy, ms) {
      const start = Date.now() - ms;
      const moves = [1, 2, 3, 4, 5].map((step) => step / 5);
      await Promise.all([
        send('touchStart', [{ x, y }], start),
        ...moves.map((at) =>
          send('touchMove', [{ x: x + dx * at, y: y + dy * at }], start + ms * at),
        ),
        send('touchEnd', [], start + ms + 1),
      ]);
    },
  };
}

/**
 * Tries `count` moves. Gives how many of each it could judge, and those that went wrong. `disturb`
 * makes the program change the layout.
 */
export async function runMonkey({ url, viewport, seed, count, disturb }) {
  const page = await newPhone({ viewport });
  page.setDefaultTimeout(60_000);
  await page.addInitScript(openEyes);
  await page.goto(url);
  await online(page);
  const eyes = (name, argument?) =>
    page.evaluate(([name, argument]) => window.eyes[name](argument), [name, argument]);
  const random = randomFrom(seed);
  const oneOf = (items) => items[Math.floor(random(0, items.length))];
  const hand = { ...(await handOn(page)), random, disturb, height: viewport.height };
  const [judged, faults] = [{}, []];

  for (let step = 0, tries = 0; step < count && tries < 20 * count; tries++) {
    const [name, { suits, aim, allows, touch, judge }] = oneOf(Object.entries(MOVES));
    const control = oneOf((await eyes('controls')).filter((each) => suits(each, hand)));
    const point = control && aim(control, random);
    if (!point || allows?.(control, point) === false) continue;
    step++;
    await eyes('watch', point);
    await touch(hand, point, control);
    await setTimeout(80);
    await until(async () => !(await eyes('isScrolling')), 60_000);
    const { acts, presses, dialog } = await eyes('report');
    const press = presses.at(-1);
    const duty = press && judge(press, point, control);
    if (!duty) continue;
    judged[name] = (judged[name] ?? 0) + 1;
    const sent = acts.slice(press.actsBefore);
    // A tap that opens or closes a menu sends nothing.
    if (duty === 'count' ? sent.length > 0 || dialog !== press.dialog : sent.length === 0) continue;
    const where = `${press.control?.name} at ${Math.round(point.x)}, ${Math.round(point.y)}`;
    faults.push(`Move ${step}, a ${name} on ${where}, was to ${duty}. It sent [${sent}].`);
  }
  await page.goto('about:blank');
  return { judged, faults };
}
