import { fingersOn, openApp } from './browser';
import { collect, until } from './wait';

/** Opens an app on a phone, with fingers to use it and a record of what they make it send. */
export async function openTouched(app, options?) {
  const opened = await openApp(app, options);
  const { page, server } = opened;
  const [connection] = server.connections;
  const packets = collect(connection);
  const fingers = await fingersOn(page);
  const session = await page.context().newCDPSession(page);
  const count = (wanted) => packets.filter(({ type }) => type === wanted).length;
  return {
    ...opened,
    ...{ connection, packets, fingers, clicks: collect(connection.buttonClick$) },
    /** Resolves when each end has all that the other has sent so far. */
    async roundTrip() {
      const answers = count('HeartbeatResponse');
      connection.send({ type: 'Heartbeat' });
      await until(() => count('HeartbeatResponse') > answers);
    },
    tap: ({ x, y }) => page.touchscreen.tap(x, y),
    /** Moves a finger through points. The events are queued at once, so it never seems to rest. */
    async swipe(first, ...rest) {
      const moves = [fingers.down(1, first), ...rest.map((point) => fingers.move(1, point))];
      await Promise.all(moves);
      await fingers.up(1);
    },
    /** Resolves as the finger leaves the screen, with the page still moving. */
    async fling({ x, y }) {
      const start = Date.now() / 1000;
      for (let step = 0; step <= 6; step++) {
        const type = step === 0 ? 'touchStart' : step === 6 ? 'touchEnd' : 'touchMove';
        const touchPoints = step === 6 ? [] : [{ x, y: y - 70 * step }];
        const timestamp = start + step * 0.008;
        await session.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp });
      }
    },
    scrollTop: () => page.locator('.page').evaluate(({ scrollTop }) => scrollTop),
  };
}

/** Six points in a line, the first of which is `from`. */
export const line = ({ x, y }, dx, dy) =>
  Array.from({ length: 6 }, (_, at) => ({ x: x + (dx * at) / 5, y: y + (dy * at) / 5 }));

/** Stops the page's timers and `performance.now`, so that a busy machine cannot outwait a guard. */
export const STILL_CLOCK = { heartbeatMs: 1e6, before: (page) => page.clock.install() };

/** Opens an app on a phone whose time passes only by `pass`, which first waits for all packets. */
export async function openStill(app, options?) {
  const panel = await openTouched(app, { ...STILL_CLOCK, ...options });
  const { page, roundTrip } = panel;
  async function pass(ms) {
    await roundTrip();
    // Animations keep real time, so they are ended by hand.
    await page.evaluate(() => {
      for (const each of document.getAnimations())
        if (each.effect.getTiming().iterations === 1) each.finish();
    });
    await page.clock.runFor(ms);
    await roundTrip();
  }
  await page.locator('.element').first().waitFor();
  await page.locator('.missing').first().waitFor({ state: 'detached' });
  await page.clock.pauseAt(Date.now() + 60_000);
  await pass(1000);
  return { ...panel, pass };
}
