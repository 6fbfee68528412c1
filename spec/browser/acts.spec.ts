// The rules on acts, in a real page. The simulation tries them in far more orders.
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, select, stack, textInput, toggle } from '../../lib';
import {
  control,
  element,
  expectAccessible,
  fingersOn,
  online,
  openApp,
  openPage,
  pointIn,
} from '../support/browser';
import { collect, until } from '../support/wait';

const EXPIRE_MS = 1000;

const withoutWebSockets = (page) => page.routeWebSocket(/socket/, (socket) => socket.close());

/** An act is late whatever the link's usual delay is, once twice `expireMs` has passed. */
function untilLate() {
  const start = performance.now();
  return until(() => performance.now() - start > 2 * EXPIRE_MS);
}

describe('acts on a link that holds its bytes, and then delivers them,', () => {
  for (const [carrier, before] of [['a WebSocket'], ['plain HTTP', withoutWebSockets]])
    it(`do nothing over ${carrier}, but for Stop and typing, and the page says so`, async () => {
      const [mute$, name$, held] = [new BehaviorSubject(false), new BehaviorSubject(''), []];
      const panel = stack(
        button({ id: 'fire', note: 'Fire' }),
        toggle({ id: 'mute', note: 'Mute', value: mute$ }),
        button({ id: 'jog', note: 'Jog', onHold: (isHeld) => held.push(isHeld) }),
        button({ id: 'stop', note: 'Stop', expires: false }),
        textInput({ id: 'name', note: 'Name', value: name$ }),
      );
      const { page, proxy, server } = await openApp((connection) => connection.show(panel), {
        expireMs: EXPIRE_MS,
        heartbeatMs: 1e6,
        before,
      });
      const clicks = collect(server.connections[0].buttonClick$);
      const [fingers, jog] = [await fingersOn(page), await pointIn(control(page, 'jog'))];
      await page.evaluate(() => {
        const told = (window.told = []);
        const note = ({ addedNodes }) => addedNodes.forEach((it) => told.push(it.textContent));
        const observer = new MutationObserver((changes) => changes.forEach(note));
        observer.observe(document.querySelector('.toasts'), { childList: true });
      });

      proxy.stall(true);
      for (const id of ['fire', 'fire', 'fire', 'mute']) await control(page, id).tap();
      await fingers.down(1, jog);
      await fingers.up(1);
      await page.locator('[data-id="fire"][data-mark="waiting"]').waitFor();
      await page.getByText('No answer from the program').waitFor();
      await control(page, 'fire').tap();
      await page.getByText('Fire: That was not sent').waitFor();
      await control(page, 'stop').tap();
      await control(page, 'name').fill('typed');
      await untilLate();
      proxy.flow();

      await until(() => name$.value === 'typed');
      await until(async () => (await page.locator('[data-mark], .link .notice').count()) === 0);
      expect({ clicks, held, mute: mute$.value }).to.deep.equal({
        clicks: ['stop'],
        held: [],
        mute: false,
      });
      expect(await control(page, 'mute').isChecked()).to.equal(false);
      const told = await page.evaluate(() => window.told.join('\n'));
      expect(told).to.contain('Fire: That did not arrive in time');
      expect(told).to.contain('Mute: That');
      await control(page, 'fire').tap();
      await until(() => clicks.includes('fire'));
    }).timeout(40_000);

  it('leave a question open, and ask it again', async () => {
    const { page, proxy, server } = await openApp((c) => c.show(button('Go')), {
      expireMs: EXPIRE_MS,
    });
    const answer = server.connections[0].confirm('Delete all?');
    await page.getByRole('alertdialog').waitFor();
    proxy.stall();
    await page.getByRole('button', { name: 'OK' }).press('Enter');
    await untilLate();
    proxy.flow();
    await page.getByText('That did not arrive in time').waitFor();
    await page.getByRole('button', { name: 'Cancel' }).press('Enter');
    expect(await answer).to.equal(false);
  });
});

describe('acts on a sound link', () => {
  it('all count over a steady round trip of two seconds, however fast they come', async () => {
    const { page, proxy, server } = await openApp((c) => c.show(button({ id: 'b', note: 'More' })));
    const states = collect(server.connections[0].online$);
    proxy.delayMs = 1000;
    proxy.cut();
    await until(() => states.length === 3, 20_000);
    await online(page);
    const clicks = collect(server.connections[0].buttonClick$);
    const { x, y } = await pointIn(control(page, 'b'));
    for (let tap = 0; tap < 12; tap++) await page.touchscreen.tap(x, y);
    await until(() => clicks.length === 12);
    expect(await page.locator('.toast').count()).to.equal(0);
  }).timeout(40_000);

  it('count although the program blocked its own event loop meanwhile', async () => {
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
    const panel = stack(button({ id: 'slow', onClick: block }), button({ id: 'next' }));
    const { page, server } = await openApp((c) => c.show(panel), { expireMs: 700 });
    const clicks = collect(server.connections[0].buttonClick$);
    await page.evaluate(() => document.querySelectorAll('button.face').forEach((it) => it.click()));
    await until(() => clicks.length === 2);
    expect(server.errors).to.deep.equal([]);
  });

  it("show that a handler failed, without the program's words", async () => {
    const onClick = () => Promise.reject(new Error('secret path'));
    const { page } = await openApp((c) => c.show(button({ id: 'b', note: 'Print', onClick })));
    await control(page, 'b').tap();
    await page.getByText('Print: That failed in the program.').waitFor();
    expect(await page.locator('body').textContent()).not.to.contain('secret');
    await expectAccessible(page);
  });

  it('keep the ticks of two phones, and a tick whose option has gone', async () => {
    const value = new BehaviorSubject(['Pots']);
    const options = new BehaviorSubject(['Lawn', 'Beds']);
    const { page, proxy, server } = await openApp((c) =>
      c.show(select({ id: 'zones', multiple: true, options, value })),
    );
    const other = await openPage(server.url);
    await other.getByText('Beds').waitFor();
    proxy.stall();
    await element(page, 'zones').getByText('Lawn').tap();
    await other.getByText('Beds').tap();
    await until(() => value.value.includes('Beds'));
    proxy.flow();
    await until(() => expect(value.value).to.deep.equal(['Lawn', 'Beds', 'Pots']));
    await until(async () => (await page.locator('input:checked').count()) === 2);
  });
});
