import { expect } from 'chai';
import { BehaviorSubject, map } from 'rxjs';
import * as tau from '../../lib';
import { control, element, pointIn } from '../support/browser';
import { line, openStill } from '../support/touch';
import { until } from '../support/wait';

const marks = (page) => page.locator('.refusal').count();

describe('a press is aimed at what was seen', () => {
  async function openRows(count) {
    const rows$ = new BehaviorSubject(Array.from({ length: count }, (_, at) => at));
    const [clicked, ticks$] = [[], new BehaviorSubject(0)];
    const rowOf = (_, row) =>
      tau.button({ note: `Row ${row}.`, onClick: () => void clicked.push(row) });
    const panel = await openStill((connection) =>
      connection.show(tau.stack(tau.label(ticks$), tau.list({ items: rows$ }, rowOf))),
    );
    const at = (row) => pointIn(panel.page.getByRole('button', { name: `Row ${row}.` }));
    return { ...panel, rows$, ticks$, clicked, at };
  }

  it('so a row that another user has made slide up takes no first tap, and shows that', async () => {
    const { page, rows$, at, tap, pass, clicked, roundTrip } = await openRows(4);
    const [above, spot] = [await at(0), await at(1)];
    rows$.next([0, 2, 3]);
    await pass(300);
    await tap(spot);
    expect(await marks(page)).to.equal(1);
    await tap(above);
    await pass(800);
    await tap(spot);
    await roundTrip();
    expect(clicked).to.deep.equal([0, 2]);
    expect(await marks(page)).to.equal(0);
  });

  it('so a tap where a control has just left shows that it missed', async () => {
    const { page, rows$, at, tap, pass } = await openRows(2);
    const spot = await at(1);
    rows$.next([0]);
    await pass(300);
    await tap(spot);
    expect(await marks(page)).to.equal(1);
  });

  it('so a table that sorts itself selects no other row', async () => {
    const [items, selected] = [new BehaviorSubject(['a', 'b', 'c']), []];
    const { page, tap, pass, roundTrip } = await openStill((connection) => {
      const columns = [{ title: 'Name', cell: (name) => name }];
      connection.show(tau.table({ items, columns, onSelect: (name) => void selected.push(name) }));
    });
    const [first, second] = await Promise.all(
      [0, 1].map((at) => pointIn(page.locator('tbody tr').nth(at))),
    );
    items.next(['c', 'b', 'a']);
    await pass(300);
    await tap(first);
    await pass(800);
    for (const spot of [second, first]) await tap(spot);
    await roundTrip();
    expect(selected).to.deep.equal(['b', 'c']);
  });

  it('so a field or a link that has come to a place gets neither focus nor click', async () => {
    const isFirst$ = new BehaviorSubject(true);
    const parts = isFirst$.pipe(
      map((isFirst) =>
        isFirst
          ? tau.column(tau.button('One'), tau.button('Two'))
          : tau.column(tau.textInput(), tau.button({ note: 'Link', href: 'http://link.test/' })),
      ),
    );
    const { page, tap, pass, clicks, roundTrip } = await openStill((c) => c.show(parts));
    isFirst$.next(false);
    await page.locator('input').waitFor();
    await pass(200);
    for (const selector of ['input', 'a']) await tap(await pointIn(page.locator(selector)));
    await roundTrip();
    expect(await page.locator(':focus').count()).to.equal(0);
    expect(clicks).to.deep.equal([]);
  });

  for (const look of ['switch', 'button'] as const)
    it(`so a tap does not undo what another user has just done to a ${look}`, async () => {
      const value = new BehaviorSubject(false);
      const { page, tap, fingers, pass, roundTrip } = await openStill((connection) =>
        connection.show(tau.toggle({ id: 'mute', note: 'Mute', look, value })),
      );
      const spot = await pointIn(element(page, 'mute'));
      value.next(true);
      await pass(200);
      await tap(spot);
      await pass(800);
      expect(value.value, 'after a tap just after the change').to.equal(true);

      await fingers.down(1, spot);
      value.next(false);
      await roundTrip();
      await fingers.up(1);
      await pass(800);
      expect(value.value, 'after a change under the finger').to.equal(false);

      for (let count = 0; count < 5; count++) await tap(spot);
      await roundTrip();
      expect(value.value, 'after five quick taps').to.equal(true);
    });

  it('and quick taps all count while values change', async () => {
    const { ticks$, at, tap, pass, clicked } = await openRows(2);
    const spots = [await at(0), await at(1)];
    for (let count = 0; count < 8; count++) {
      ticks$.next(count);
      await tap(spots[count >> 2]);
      await pass(60);
    }
    expect(clicked).to.deep.equal([0, 0, 0, 0, 1, 1, 1, 1]);
  });

  it('and what the user has scrolled into view takes a tap at once', async () => {
    const { page, ticks$, at, tap, pass, clicked, scrollTop, roundTrip } = await openRows(40);
    await page.mouse.move(100, 300);
    await page.mouse.wheel(0, 200);
    await until(async () => (await scrollTop()) === 200);
    ticks$.next(1);
    await pass(120);
    await tap(await at(8));
    await roundTrip();
    expect(clicked).to.deep.equal([8]);
  });

  it('and a finger that is not taken may still scroll', async () => {
    const { rows$, at, fingers, pass, scrollTop } = await openRows(40);
    const [spot, ...rest] = line(await at(6), 0, -150);
    rows$.next(rows$.value.slice(1));
    await pass(200);
    // Step by step, so that the browser has drawn the page anew before the scroll begins.
    await fingers.down(1, spot);
    for (const point of rest) await fingers.move(1, point);
    await fingers.up(1);
    await until(async () => (await scrollTop()) > 50);
  });

  it("and a page that the user went to takes taps at once, but not one of the program's", async () => {
    let ui;
    const { page, tap, pass, clicks, roundTrip } = await openStill((connection) => {
      const pageOf = (id) => tau.page(id, tau.button({ id: `on ${id}`, note: 'Go' }));
      ui = connection.show(tau.layout({ tabs: true }, pageOf('a'), pageOf('b')));
    });
    const spot = await pointIn(element(page, 'on a'));
    await tap(await pointIn(page.locator('nav button').last()));
    await tap(spot);
    await pass(800);
    ui.page.next('a');
    await pass(200);
    await tap(spot);
    await roundTrip();
    expect(clicks).to.deep.equal(['on b']);
  });

  it('and a thumb that rests on a button for over a second does not click it', async () => {
    const { page, at, fingers, pass, clicked } = await openRows(1);
    await fingers.down(1, await at(0));
    await pass(1200);
    await fingers.up(1);
    expect(await marks(page)).to.equal(1);
    await fingers.down(1, await at(0));
    await pass(700);
    await fingers.up(1);
    await pass(0);
    expect(clicked).to.deep.equal([0]);
  });
});

describe('a tool that drives the page', () => {
  for (const press of ['tap', 'click'] as const)
    it(`finds a place covered that takes no ${press} yet, and so tries again`, async () => {
      const [isFirst$, clicks] = [new BehaviorSubject(true), []];
      const buttonOf = (note) => tau.button({ note, onClick: () => void clicks.push(note) });
      const { page, pass } = await openStill((connection) =>
        connection.show(isFirst$.pipe(map((isFirst) => buttonOf(isFirst ? 'One' : 'Two')))),
      );
      isFirst$.next(false);
      await pass(100);
      const pressing = page.getByRole('button', { name: 'Two' })[press]();
      await page.locator('.cover').waitFor();
      await pass(1000);
      await pressing;
      await until(() => expect(clicks).to.deep.equal(['Two']));
    });
});

describe('a message that comes or goes', () => {
  it('moves no control, in a form or outside one', async () => {
    const error = new BehaviorSubject('');
    const { page, pass } = await openStill((connection) =>
      connection.show(
        tau.stack(
          tau.textInput({ note: 'Name', error }),
          tau.toggle({ note: 'Power', error }),
          tau.slider({ note: 'Level', error }),
          tau.numberInput({ id: 'count', note: 'Count', max: 5 }),
          tau.form({ value: { port: 1 } }),
        ),
      ),
    );
    const save = () => page.getByRole('button', { name: 'Save' }).boundingBox();
    const before = await save();
    error.next('Taken');
    for (const field of await page.locator('.numberInput input').all()) await field.fill('x');
    await pass(1500);
    expect(await page.locator('.fault:not(:empty)').count()).to.equal(5);
    expect(await save()).to.deep.equal(before);

    error.next('A message of\nthree\nlines');
    await pass(0);
    const lower = await save();
    error.next('');
    await pass(0);
    expect((await save()).y).to.be.closeTo(lower.y, 1);
  });
});

describe('the focus ring', () => {
  it('shows after a key, and not after a touch', async () => {
    const { page, tap } = await openStill((connection) =>
      connection.show(tau.stack(tau.button({ id: 'a', note: 'A' }), tau.toggle({ id: 'b' }))),
    );
    const ringOf = (id) => control(page, id).evaluate((it) => getComputedStyle(it).outlineStyle);
    await page.keyboard.press('Tab');
    expect(await ringOf('a')).to.equal('solid');
    await tap(await pointIn(element(page, 'b')));
    expect(await ringOf('b')).to.equal('none');
    await page.keyboard.press('Shift+Tab');
    expect(await ringOf('a')).to.equal('solid');
  });
});
