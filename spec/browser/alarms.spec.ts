import { expect } from 'chai';
import { BehaviorSubject, of } from 'rxjs';
import { button, label, layout, page as pageOf, stack } from '../../lib';
import {
  expectAccessible,
  newPhone,
  offline,
  online,
  openApp,
  openPage,
  pointIn,
} from '../support/browser';
import { openTouched, STILL_CLOCK } from '../support/touch';
import { collect, until } from '../support/wait';

const panel = layout(
  { title: 'Kiln', tabs: true },
  pageOf('Home', stack(label('Firing'), label('Cone 6'), button('Stop'))),
  pageOf('Heat', label('All about the heat')),
);

/** Keeps the page's sound in reach. Like a phone, it gives none before the first tap. */
const watchSound = (page) =>
  page.addInitScript(() => {
    let hasTapped = false;
    addEventListener('pointerdown', () => (hasTapped = true), true);
    window.AudioContext = class extends AudioContext {
      constructor() {
        super();
        window.sound = this;
        if (!hasTapped) void this.suspend();
      }
      resume = () => (hasTapped ? super.resume() : new Promise(() => {}));
    };
  });
const sounds = (page, wanted) =>
  until(async () =>
    expect(await page.evaluate(() => window.sound?.state === 'running')).to.equal(wanted),
  );

async function setUp(content = panel) {
  const opened = await openApp((connection) => connection.show(content), { before: watchSound });
  const note$ = new BehaviorSubject(null);
  opened.server.alarm('Too hot', note$, { goTo: 'Heat' });
  const bar = opened.page.locator('.alarm');
  /** A new bar takes no tap at first, so this taps until it has had its effect. */
  const tapUntil = (target, check) =>
    until(async () => (await check()) || void (await target.tap({ timeout: 1000 })));
  return { ...opened, note$, bar, tapUntil, events: collect(opened.server.alarm$) };
}

describe('The bar of an alarm', () => {
  it('moves nothing, says that it is muted, and sounds until another phone acknowledges it', async () => {
    const { page, url, note$, bar, events } = await setUp();
    const stop = page.getByRole('button', { name: 'Stop' });
    const place = await stop.boundingBox();
    note$.next('<b>1290 °C</b>');
    await bar.getByText('Muted. Tap for sound.').waitFor();
    expect(await page.getByRole('alert').textContent()).to.equal('Too hot: <b>1290 °C</b>');
    expect(await stop.boundingBox()).to.deep.equal(place);
    await expectAccessible(page);
    await page.getByText('Cone 6').tap();
    await sounds(page, true);
    await bar.getByText('Muted').waitFor({ state: 'detached' });

    note$.next(null);
    const other = await newPhone();
    await other.goto(url);
    await other.getByText('cleared').waitFor();
    await expectAccessible(other);
    await until(
      async () =>
        events.length === 3 || void (await other.getByText('Acknowledge').tap({ timeout: 1000 })),
    );
    await bar.waitFor({ state: 'hidden' });
    await sounds(page, false);
    expect(await stop.boundingBox()).to.deep.equal(place);
  });

  it('covers the title before the page, and what it covers there can be scrolled to', async () => {
    const { page, server, note$, bar, tapUntil } = await setUp();
    const boxOf = (locator) => locator.boundingBox();
    const first = page.getByText('Firing');
    const place = await boxOf(first);
    note$.next('1290 °C');
    await bar.getByText('Muted').waitFor();
    const title = await boxOf(page.getByRole('heading'));
    expect((await boxOf(bar)).y).to.be.at.most(title.y);
    await until(() => page.locator('main[style*="--room"]').isVisible());
    expect(await boxOf(first)).to.deep.equal(place);

    await first.evaluate((each) => each.closest('.page').scrollTo(0, 0));
    const [cover, below] = [await boxOf(bar), await boxOf(first)];
    expect(below.y).to.be.at.least(cover.y + cover.height);

    // Another phone's tap moves nothing here. The room goes with the next change of page.
    const other = await openPage(server.url);
    await tapUntil(other.getByText('Acknowledge'), () => bar.isHidden());
    expect(await boxOf(first)).to.deep.equal(below);
    for (const name of ['Heat', 'Home']) await page.getByRole('button', { name }).press('Enter');
    await until(async () => expect(await boxOf(first)).to.deep.equal(place));
  });

  const stop = () => button({ note: 'Stop', expires: false });
  const withStop = {
    'at the top of the page': layout(pageOf('Heat', stack(stop(), label('Firing')))),
    'in the header': layout({ title: 'Kiln', header: stop() }, pageOf('Heat', label('Firing'))),
  };
  for (const [where, content] of Object.entries(withStop))
    it(`does not hide a button that never expires, ${where}`, async () => {
      const { page, note$, bar } = await setUp(content);
      note$.next('1290 °C');
      await bar.getByText('Muted').waitFor();
      await until(async () => {
        const [a, b] = [await bar.boundingBox(), await page.getByText('Stop').boundingBox()];
        return a.y + a.height <= b.y || b.y + b.height <= a.y;
      });
    });

  it('stays in view with the last screen when the program has ended', async () => {
    const { page, server, note$, bar } = await setUp();
    note$.next('1290 °C');
    await bar.waitFor();
    await server.close({ note: 'The kiln is off' });
    await page.locator('.ended').waitFor();
    for (let frame = 0; frame < 20; frame++)
      await page.evaluate(() => new Promise(requestAnimationFrame));
    const [note, cover, last] = await Promise.all(
      [page.getByText('The kiln is off'), bar, page.getByText('Stop')].map((it) =>
        it.boundingBox(),
      ),
    );
    expect(cover.y).to.be.within(note.y + note.height, 120);
    expect(last.y).to.be.within(cover.y + cover.height, 400);
  });

  it('shows the oldest of several, outlasts a reload, and opens its page', async () => {
    const { page, server, note$, bar, tapUntil } = await setUp();
    note$.next('1290 °C');
    server.alarm('Door', of('It is open'));
    await page.reload();
    await bar.getByText('1 more').waitFor();
    await tapUntil(bar.getByText('1290 °C'), () =>
      page.getByText('All about the heat').isVisible(),
    );
    await tapUntil(bar.getByText('Acknowledge'), () => bar.getByText('It is open').isVisible());
  });

  it('passes no repeated tap on to the next alarm, or to the button beneath', async () => {
    const app = (connection) => connection.show(button('Stop'));
    const { page, server, clicks, tap, roundTrip } = await openTouched(app, STILL_CLOCK);
    const events = collect(server.alarm$);
    for (const name of ['First', 'Second']) server.alarm(name, of(`${name} note`));
    const point = await pointIn(page.getByText('Acknowledge'));
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.clock.runFor(1000);
    await tap(point);
    await page.getByText('Second note', { exact: true }).waitFor();
    await tap(point);
    await roundTrip();
    expect(events.filter(({ kind }) => kind === 'acknowledged')).to.have.length(1);

    await page.clock.runFor(1000);
    await tap(point);
    await page.locator('.alarm').waitFor({ state: 'hidden' });
    await tap(point);
    await roundTrip();
    expect(clicks).to.deep.equal([]);
    await page.clock.runFor(1000);
    await tap(point);
    await until(() => clicks.length === 1);
  });

  it('stays while the link is down, when it can only be muted', async () => {
    const { page, proxy, note$, bar, tapUntil, events } = await setUp();
    await page.getByText('Cone 6').tap();
    note$.next('1290 °C');
    await sounds(page, true);
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    await tapUntil(bar.getByRole('button', { name: 'Mute', exact: true }), () =>
      bar.getByText('Muted').isVisible(),
    );
    await sounds(page, false);
    proxy.isDown = false;
    await online(page);
    await sounds(page, true);
    expect(events).to.have.length(1);
  });
});
