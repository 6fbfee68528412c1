import { expect } from 'chai';
import { BehaviorSubject, of } from 'rxjs';
import { bars, chart, label, layout, page as pageOf, stack } from '../../lib';
import { expectAccessible, pointIn } from '../support/browser';
import { line, openTouched } from '../support/touch';
import { until } from '../support/wait';

const HOUR = 3_600_000;
const hours = (...values) => values.map((value, at) => ({ x: at * HOUR, value }));
const open = (content, options?) => openTouched((connection) => connection.show(content), options);
const textOf = async (locator) => (await locator.allInnerTexts()).join().replace(/\s+/g, ' ');
const reads = (page, text) =>
  until(async () => expect(await textOf(page.locator('.tip'))).to.equal(text));

/** Records the text that is drawn on a canvas. */
const before = (page) =>
  page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.drawn = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
      window.drawn.add(text);
      fillText.call(this, text, ...rest);
    };
  });
const draws = (page, texts) =>
  until(async () => expect(await page.evaluate(() => [...window.drawn])).to.include.members(texts));

describe("A chart's legend, without digits,", () => {
  it('keeps a line that it has needed, so that the page below stays still', async () => {
    const value$ = new BehaviorSubject(1e14);
    const series = { Air: value$, Wall: value$ };
    const { page } = await open(stack(chart({ note: 'Heat', series }), label('Below')));
    const topAt = async (text) => {
      await page.locator('.series').getByText(text).last().waitFor();
      return (await page.getByText('Below').boundingBox()).y;
    };
    const top = await topAt(/0000|,000/);
    value$.next(7);
    expect(await topAt(/^7$/)).to.equal(top);
  });

  it('keeps the decimals of its line, unless they would hide a value', async () => {
    const value$ = new BehaviorSubject(21);
    const { page } = await open(chart({ series: { Air: value$ } }));
    const steps = [
      [21, '21'],
      [21.5, '21.5'],
      [22, '22.0'],
      [0.1 + 0.2, '0.3'],
      [10 / 3, '3.33'],
      [4, '4.00'],
      [0.0012, '0.0012'],
    ];
    for (const [value, text] of steps) {
      value$.next(value);
      await until(async () =>
        expect(await textOf(page.locator('.series'))).to.equal(`Air ${text}`),
      );
    }
  });
});

describe('A chart of a firing', () => {
  const kiln$ = new BehaviorSubject([]);
  const firing = chart({
    note: 'Firing',
    x: 'elapsed',
    unit: '°C',
    height: 200,
    series: {
      Kiln: kiln$,
      Plan: { values: [...hours(0), { x: 4 * HOUR, value: 800 }], dashed: true },
      Power: { values: hours(2, 3), unit: 'kW', digits: 1, step: true },
    },
  });
  const long = stack(firing, ...Array.from({ length: 40 }, () => label('More')));
  beforeEach(() => kiln$.next(hours(20, 190, 380)));

  it('has an axis for each unit, and a legend that follows the plan', async () => {
    const { page } = await open(long, { before });
    await draws(page, ['°C', 'kW', '800', '3.0', '2h']);
    expect(await textOf(page.locator('.series'))).to.equal('Kiln 380 °C,Plan 400 °C,Power 3.0 kW');
    expect((await page.locator('.plot').boundingBox()).height).to.equal(200);
    kiln$.next(hours(20, 190, 380, 590));
    await page.getByText('Plan 600 °C').waitFor();
  });

  it('is read by a tap and by a sideways drag, until a tap elsewhere', async () => {
    const { page, tap, swipe, scrollTop } = await open(long);
    const inner = page.locator('.u-over');
    await tap(await pointIn(inner, 0.27));
    await reads(page, '1h Kiln 190 °C Plan 200 °C Power 3.0 kW');
    await expectAccessible(page);
    const [from, to] = [await pointIn(inner, 0.2), await pointIn(inner, 0.99)];
    await swipe(...line(from, to.x - from.x, 0));
    await reads(page, '4h Kiln – Plan 800 °C Power –');
    expect(await scrollTop()).to.equal(0);
    await page.getByText('More').first().tap();
    await reads(page, '');
  });

  it('lets an upright swipe scroll, and reads nothing then', async () => {
    const { page, swipe, scrollTop } = await open(long);
    await swipe(...line(await pointIn(page.locator('.u-over'), 0.5, 0.9), 3, -120));
    await until(async () => (await scrollTop()) > 50);
    await reads(page, '');
  });

  it('is read with keys, also for a screen reader', async () => {
    const { page } = await open(long);
    await page.locator('canvas').waitFor();
    await page.getByRole('application').focus();
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowLeft'])
      await page.keyboard.press(key);
    await reads(page, '2h Kiln 380 °C Plan 400 °C Power 3.0 kW');
    const spoken = page.getByRole('application', { name: 'Firing' }).getByRole('status');
    expect(await spoken.textContent()).to.equal('2h, Kiln 380 °C, Plan 400 °C, Power 3.0 kW');
    await page.keyboard.press('Escape');
    await reads(page, '');
  });
});

describe('A chart', () => {
  it('lets a finger find a peak among a thousand points', async () => {
    const loss = Array.from({ length: 1000 }, (_, step) => (step === 517 ? 9 : 1));
    const { page, tap } = await open(stack(chart({ x: 'number', series: { Loss: loss } })), {
      before,
    });
    await draws(page, ['0', '200', '800']);
    await tap(await pointIn(page.locator('.u-over'), 0.5, 0.1));
    await reads(page, '517 Loss 9');
  });

  it("writes its times and figures in the layout's language", async () => {
    const values = [1.5, 2.5].map((value, day) => ({
      value,
      timestamp: Date.UTC(2026, 2, 1 + 9 * day),
    }));
    const content = layout({ locale: 'de' }, pageOf('a', chart({ series: { A: values } })));
    const { page, tap } = await open(content, { browser: { timezoneId: 'Europe/Berlin' } });
    await tap(await pointIn(page.locator('.u-over'), 0.01));
    await reads(page, '1. März, 01:00 A 1,5');
  });

  it('shows the present value of a forecast, as time goes by', async () => {
    const values = [10, 20, 30].map((value, at) => ({
      value,
      timestamp: Date.now() + (at - 0.5) * HOUR,
    }));
    const content = chart({ series: { Price: { values: of(values), step: true } } });
    const { page } = await open(content, { before: (page) => page.clock.install() });
    await page.getByText('Price 10').waitFor();
    await page.clock.setSystemTime(Date.now() + HOUR);
    await page.getByText('Price 20').waitFor();
  });
});

describe('Bars on the page', () => {
  it('are as long as their figures, either way from zero', async () => {
    const items = [30, -10, null].map((value, at) => ({ note: `No. ${at}`, value }));
    const options = { browser: { reducedMotion: 'reduce' } };
    const { page } = await open(stack(bars({ note: 'Flow', items })), options);
    const whole = await page.locator('.length').first().boundingBox();
    const [up, down, none] = await Promise.all(
      [0, 1, 2].map((at) => page.locator('.length i').nth(at).boundingBox()),
    );
    expect(up.width).to.be.closeTo(0.75 * whole.width, 1);
    expect(down.x + down.width).to.be.closeTo(up.x, 1);
    expect(none.width).to.equal(0);
    expect(await textOf(page.getByRole('listitem'))).to.equal('No. 0 30,No. 1 -10,No. 2 –');
    await expectAccessible(page);
  });
});
