import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, column, label, pad, slider } from '../../lib';
import {
  control,
  element,
  fingersOn,
  offline,
  openApp,
  pointIn,
  setHidden,
} from '../support/browser';
import { collect, until } from '../support/wait';

async function openPanel(options) {
  const [level$, stick$, marker$] = [
    new BehaviorSubject(0),
    new BehaviorSubject({ x: 0, y: 0 }),
    new BehaviorSubject(''),
  ];
  const held = {};
  const opened = await openApp((connection) => {
    const ui = connection.show(
      column(
        button({ id: 'a', note: 'Hold A' }),
        button({ id: 'b', note: 'Hold B' }),
        slider({ id: 's', value: level$ }),
        pad({ id: 'p', spring: true, value: stick$ }),
        label(marker$),
      ),
    );
    for (const id of ['a', 'b']) held[id] = collect(ui.held(id));
  }, options);
  const { page, server } = opened;
  const [connection] = server.connections;
  await page.locator('.holdable').nth(1).waitFor();
  let marks = 0;
  return {
    ...opened,
    ...{
      level$,
      stick$,
      held,
      packets: collect(connection),
      clicks: collect(connection.buttonClick$),
      fingers: await fingersOn(page),
    },
    at: (id, across, down) =>
      pointIn(id === 'p' ? element(page, id).locator('.range') : control(page, id), across, down),
    /** Resolves when each end has all that the other has sent so far. */
    async roundTrip() {
      const answers = collect(connection);
      marker$.next(`mark ${++marks}`);
      connection.send({ type: 'Heartbeat' });
      await until(() => answers.some(({ type }) => type === 'HeartbeatResponse'));
    },
  };
}

describe('fingers in Chromium', () => {
  it('keep a slider from a late value, and both ends agree after release', async () => {
    const { page, fingers, at, level$, roundTrip } = await openPanel({ network: { delayMs: 50 } });
    await fingers.down(1, await at('s', 0.05));
    for (const across of [0.3, 0.5]) await fingers.move(1, await at('s', across));
    await until(() => level$.value === 50);
    level$.next(5);
    await roundTrip();
    expect(await control(page, 's').inputValue()).to.equal('50');
    await fingers.up(1);
    await until(() => level$.value === 50);
    level$.next(20);
    await until(async () => (await control(page, 's').inputValue()) === '20');
  });

  it('have a drag throttled, and its last value arrives', async () => {
    const { page, fingers, at, level$, roundTrip } = await openPanel({
      heartbeatMs: 1e6,
      before: (page) => page.clock.install(),
    });
    const values = collect(level$);
    await page.clock.pauseAt(Date.now() + 60_000);
    await fingers.down(1, await at('s', 0.1));
    for (let step = 4; step <= 20; step++) await fingers.move(1, await at('s', step / 20));
    await fingers.up(1);
    await roundTrip();
    expect(values).to.have.length(3);
    expect(values.at(-1)).to.equal(100);
  });

  it('that stay still for 5 s make one press and one release, with no menu or selection', async () => {
    const { page, fingers, at, held, packets, roundTrip } = await openPanel();
    await page.evaluate(() =>
      addEventListener('contextmenu', (event) => (window.hadMenu ||= !event.defaultPrevented)),
    );
    await fingers.down(1, await at('a'));
    // Real time, since the browser's own long press is what is being tested.
    await until(() => packets.filter(({ phase }) => phase === 'still').length >= 25);
    expect(held.a).to.deep.equal([false, true]);
    await fingers.up(1);
    await roundTrip();
    expect(held.a).to.deep.equal([false, true, false]);
    expect(
      await page.evaluate(() => [Boolean(window.hadMenu), String(getSelection())]),
    ).to.deep.equal([false, '']);
  });

  const endings = {
    'sliding off': async ({ fingers, at }) => fingers.move(1, await at('b')),
    pointercancel: ({ fingers }) => fingers.cancel(),
    'a hidden page': ({ page }) => setHidden(page, true),
    'a lost connection': async ({ page, proxy }) => {
      proxy.isDown = true;
      proxy.cut();
      await offline(page);
      proxy.isDown = false;
    },
    'a silent phone': ({ proxy }) => proxy.stall(),
  };
  for (const [name, act] of Object.entries(endings)) {
    it(`are released once by ${name}${name === 'a silent phone' ? '' : ', with no click'}`, async () => {
      const panel = await openPanel();
      const { fingers, at, held, clicks, roundTrip, proxy } = panel;
      await fingers.down(1, await at('a'));
      await until(() => held.a.length === 2);
      await act(panel);
      await until(() => held.a.length === 3);
      proxy.flow();
      await roundTrip();
      if (name !== 'pointercancel' && name !== 'a silent phone') await fingers.up(1);
      await roundTrip();
      expect([held.a, held.b, clicks]).to.deep.equal([[false, true, false], [false], []]);
    });
  }

  it('hold and release several controls independently', async () => {
    const { fingers, at, held, stick$, level$, clicks, roundTrip } = await openPanel();
    const state = async () => (
      await roundTrip(),
      [held.a.at(-1), held.b.at(-1), Math.round(stick$.value.x)]
    );
    await fingers.down(1, await at('a'));
    await fingers.down(2, await at('b'));
    await fingers.down(3, await at('p', 1, 0.5));
    expect(await state()).to.deep.equal([true, true, 1]);
    await fingers.up(1);
    expect(await state()).to.deep.equal([false, true, 1]);
    await fingers.up(3);
    expect(await state()).to.deep.equal([false, true, 0]);
    await fingers.down(4, await at('s', 0.05));
    for (const across of [0.3, 0.5]) await fingers.move(4, await at('s', across));
    await fingers.up(4);
    expect([await state(), level$.value]).to.deep.equal([[false, true, 0], 50]);
    await fingers.up(2);
    expect([await state(), clicks]).to.deep.equal([
      [false, false, 0],
      ['a', 'b'],
    ]);
  });

  it('have their equals in the mouse and the keyboard', async () => {
    const { page, held, clicks, level$, stick$, roundTrip } = await openPanel({
      browser: { hasTouch: false, isMobile: false },
    });
    await control(page, 'a').click();
    await page.keyboard.press('Tab');
    await page.keyboard.press('Space');
    await page.keyboard.press('Enter');
    for (const key of ['Tab', 'ArrowRight', 'Tab']) await page.keyboard.press(key);
    await page.keyboard.down('ArrowUp');
    await roundTrip();
    expect([clicks, held.a.length, held.b.length, level$.value, stick$.value]).to.deep.equal([
      ['a', 'b', 'b'],
      3,
      5,
      1,
      { x: 0, y: 0.1 },
    ]);
    await page.keyboard.up('ArrowUp');
    await until(() => stick$.value.y === 0);
  });
});
