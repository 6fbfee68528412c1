import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { control, element, pointIn } from '../support/browser';
import { line, openTouched, STILL_CLOCK } from '../support/touch';
import { collect, until } from '../support/wait';

const filler = (count) => Array.from({ length: count }, (_, at) => tau.label(`line ${at}`));
const doings = (packets) => packets.filter(({ type }) => /Value|Click|Hold/.test(type));
const stopClock = (page) => page.clock.pauseAt(Date.now() + 60_000);

describe('a touch on a page that scrolls', () => {
  async function openControls() {
    let ui;
    const panel = await openTouched((connection) => {
      ui = connection.show(
        tau.stack(
          tau.button({ id: 'button', note: 'Go' }),
          tau.button({ id: 'motor', note: 'Motor' }),
          tau.toggle({ id: 'toggle', note: 'Power' }),
          tau.slider({ id: 'slider', value: 20 }),
          tau.select({ id: 'choice', options: ['a', 'b'], look: 'buttons' }),
          tau.row(
            tau.slider({ id: 'fader', value: 0, direction: 'vertical' }),
            tau.pad({ id: 'pad' }),
          ),
          ...filler(40),
        ),
      );
    }, STILL_CLOCK);
    const held = collect(ui.held('motor'));
    await panel.page.locator('.holdable').waitFor();
    await panel.page.locator('.knob').waitFor();
    await stopClock(panel.page);
    return {
      ...panel,
      ui,
      held,
      at: (id, ...shares) => pointIn(element(panel.page, id), ...shares),
    };
  }

  it('scrolls and changes nothing, on whichever control it starts', async () => {
    const { page, at, swipe, packets, roundTrip, scrollTop, fingers } = await openControls();
    for (const id of ['button', 'motor', 'toggle', 'slider', 'choice', 'fader', 'pad']) {
      const from = await at(id, 0.85, 0.5);
      await fingers.down(1, from);
      for (const point of line(from, 4, -35)) await fingers.move(1, point);
      await until(async () => (await scrollTop()) > 0);
      await fingers.cancel();
      await until(async () => {
        await page.locator('.page').evaluate((scroller) => void (scroller.scrollTop = 0));
        return (await scrollTop()) === 0;
      });
      await page.clock.runFor(1000);
    }
    await swipe(...line(await at('slider', 0.85), 30, -100));
    await roundTrip();
    expect(doings(packets)).to.deep.equal([]);
  });

  it('taps and drags anywhere on a track, holds after a rest, and takes a knob at once', async () => {
    const { page, at, tap, swipe, fingers, ui, held, scrollTop } = await openControls();
    const reaches = (id, test) => until(() => test(ui.value(id).value));
    await tap(await at('slider', 0.5, 0.7));
    await reaches('slider', (value) => value === 50);
    await swipe(...line(await at('slider', 0.8, 0.7), 100, -30));
    await reaches('slider', (value) => value === 100);
    await swipe(...line(await at('fader', 0.5, 0.93), 0, -250));
    await reaches('fader', (value) => value === 100);
    await swipe(...line(await at('pad'), 0, -100));
    await reaches('pad', ({ y }) => y === 1);
    await tap(await at('toggle'));
    await reaches('toggle', Boolean);

    const motor = await at('motor', 0.5, 0.9);
    await fingers.down(1, motor);
    await page.clock.runFor(200);
    await until(() => held.at(-1));
    for (const point of line(motor, 0, -35)) await fingers.move(1, point);
    await fingers.up(1);
    await until(() => expect(held).to.deep.equal([false, true, false]));
    expect(await scrollTop()).to.equal(0);
  });

  it('neither clicks nor holds when it stops a fling, and the next one does', async () => {
    const ids = Array.from({ length: 150 }, (_, at) => `b${at}`);
    const { page, fling, fingers, tap, packets, clicks, roundTrip, scrollTop } = await openTouched(
      (connection) => {
        const ui = connection.show(
          tau.stack(...ids.map((id) => tau.button({ id, note: id, size: 'huge' }))),
        );
        for (const id of ids) ui.held(id).subscribe();
      },
    );
    await page.locator('.holdable').last().waitFor();
    await fling({ x: 180, y: 600 });
    // Real time, since the browser's own fling is what is being tested.
    await page.waitForTimeout(150);
    await fingers.down(1, { x: 180, y: 300 });
    await page.waitForTimeout(300);
    await fingers.up(1);
    await roundTrip();
    expect(doings(packets)).to.deep.equal([]);
    expect(await scrollTop()).to.be.above(400);
    await tap(await pointIn(element(page, ids[Math.round((await scrollTop()) / 67) + 4])));
    await until(() => clicks.length === 1);
  });
});

describe('a gesture on a layout that changes', () => {
  async function openRows(options?) {
    const deleted = [];
    let show;
    const panel = await openTouched((connection) => {
      show = (names) => {
        const remove = (name) => () => {
          deleted.push(name);
          show(names.filter((each) => each !== name));
        };
        const rowOf = (name) =>
          tau.row(tau.label(name), tau.button({ note: 'Delete', onClick: remove(name) }));
        connection.show(tau.stack(...names.map(rowOf)));
      };
      show(['B', 'C', 'D', 'E']);
    }, options);
    const buttons = panel.page.getByRole('button', { name: 'Delete' });
    return { ...panel, deleted, show, buttons };
  }

  it('acts on no other element than where it began, by finger or by key', async () => {
    const { page, fingers, buttons, show, deleted, roundTrip } = await openRows();
    await fingers.down(1, await pointIn(buttons.first()));
    show(['A', 'B', 'C']);
    await roundTrip();
    await fingers.up(1);

    await buttons.first().focus();
    await page.keyboard.down('Space');
    show(['Z', 'A', 'B']);
    await roundTrip();
    await page.keyboard.up('Space');

    await buttons.first().focus();
    show(['Y', 'Z', 'A']);
    await roundTrip();
    await page.keyboard.press('Enter');
    await roundTrip();
    expect(deleted).to.deep.equal([]);
  });

  it('spares the row that slides under a double tap, for half a second', async () => {
    const { page, tap, buttons, deleted, roundTrip } = await openRows(STILL_CLOCK);
    await stopClock(page);
    const [first, second] = [await pointIn(buttons.first()), await pointIn(buttons.nth(1))];
    await tap(first);
    await until(async () => (await buttons.count()) === 3);
    await tap({ x: first.x + 5, y: first.y - 4 });
    await roundTrip();
    expect(deleted).to.deep.equal(['B']);
    await page.clock.runFor(1000);
    await tap(second);
    await until(async () => (await buttons.count()) === 2);
    await page.clock.runFor(1000);
    await tap(first);
    await until(() => expect(deleted).to.deep.equal(['B', 'D', 'C']));
  });

  it('outlives rows that come above it in a list, and spares the next row from a double tap', async () => {
    const names$ = new BehaviorSubject(['B', 'C', 'D']);
    const remove = (name) => () => names$.next(names$.value.filter((each) => each !== name));
    const { page, fingers, tap, roundTrip } = await openTouched((connection) => {
      const rowOf = (_, name) => tau.button({ note: name, onClick: remove(name) });
      connection.show(tau.list({ items: names$ }, rowOf));
    }, STILL_CLOCK);
    const settled = async () => {
      await roundTrip();
      await page.clock.runFor(100);
      await until(() => page.evaluate(() => document.getAnimations().length === 0));
    };
    await page.getByText('B').waitFor();
    await stopClock(page);
    const spot = await pointIn(page.getByRole('button', { name: 'B' }));
    await fingers.down(1, spot);
    names$.next(['A', ...names$.value]);
    await settled();
    await fingers.up(1);
    await until(() => expect(names$.value).to.deep.equal(['A', 'C', 'D']));
    await settled();

    await page.clock.runFor(1000);
    await tap(spot);
    await until(() => expect(names$.value).to.deep.equal(['C', 'D']));
    await settled();
    await tap(spot);
    await roundTrip();
    expect(names$.value).to.deep.equal(['C', 'D']);
  });

  it('does not agree to a question by a double tap, and counts quick taps on one button', async () => {
    const answers = [];
    const { page, tap, clicks, roundTrip } = await openTouched((connection) => {
      const onClick = async () => answers.push(await connection.confirm('Sure?'));
      connection.show(
        tau.column(
          tau.button({ id: 'more', note: 'More' }),
          tau.button({ id: 'wipe', note: 'Wipe', weight: 8, onClick }),
        ),
      );
    }, STILL_CLOCK);
    const more = await pointIn(control(page, 'more'));
    for (let count = 0; count < 3; count++) await tap(more);
    await tap(await pointIn(control(page, 'wipe'), 0.05, 0.02));
    const yes = page.locator('dialog button').last();
    const spot = await pointIn(yes);
    await page.keyboard.press('Escape');
    await until(() => answers.length === 1);

    await stopClock(page);
    await page.clock.runFor(1000);
    await tap(spot);
    await yes.waitFor();
    await tap(spot);
    await roundTrip();
    expect([clicks, answers]).to.deep.equal([['more', 'more', 'more', 'wipe', 'wipe'], [false]]);
    await page.clock.runFor(600);
    await tap(spot);
    await until(() => expect(answers).to.deep.equal([false, true]));
  });
});

describe('faders', () => {
  it('move under several fingers at once, and one that commits is sent at the lift', async () => {
    const levels = [0, 0, 0].map((level) => new BehaviorSubject(level));
    const { page, fingers, roundTrip } = await openTouched((connection) => {
      const fader = (value, at) =>
        tau.slider({ id: `f${at}`, value, direction: 'vertical', notify: at < 2 || 'commit' });
      connection.show(tau.row(...levels.map(fader)));
    });
    const at = (index, down) => pointIn(element(page, `f${index}`).locator('.track'), 0.5, down);
    const state = async () => (await roundTrip(), levels.map(({ value }) => value));
    for (const index of [0, 1, 2]) await fingers.down(index, await at(index, 0.977));
    expect(await state()).to.deep.equal([0, 0, 0]);
    for (const [index, down] of [0.5, 0, 0.5].entries())
      await fingers.move(index, await at(index, down));
    await until(async () => expect(await state()).to.deep.equal([50, 100, 0]));
    for (const index of [2, 0, 1]) await fingers.up(index);
    expect(await state()).to.deep.equal([50, 100, 50]);
  });
});
