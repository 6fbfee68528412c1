import { expect } from 'chai';
import { BehaviorSubject, of, Subject } from 'rxjs';
import { card, chart, gauge, label, log, progress, readout, stack } from '../../lib';
import { element, expectAccessible, openApp } from '../support/browser';
import { until } from '../support/wait';

const open = (content, options?) => openApp((connection) => connection.show(content), options);
const minutes = (values) => values.map((value, at) => ({ value, timestamp: at * 60_000 }));

/** Records the text that is drawn on a canvas, and its box. */
const watchCanvas = (page) =>
  page.addInitScript(() => {
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.drawn = {};
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      if (this.textAlign === 'right') window.drawn[text] = x - this.measureText(text).width;
      fillText.call(this, text, x, y);
    };
  });

/** Whether the upright strip of the plot at this share of its width has any colour in it. */
const isPainted = (page, share) =>
  page.locator('.plot').evaluate((plot, share) => {
    const [canvas, over] = [plot.querySelector('canvas'), plot.querySelector('.u-over')];
    const x = (over.offsetLeft + over.offsetWidth * share) * devicePixelRatio;
    const { data } = canvas.getContext('2d').getImageData(x, 0, 1, canvas.height);
    return data.some(
      (alpha, at) => at % 4 === 3 && alpha > 200 && data[at - 1] > data[at - 3] + 99,
    );
  }, share);

describe('A chart on the page', () => {
  it('has whole and distinct ticks for small changes of a large number', async () => {
    const series = { Air: of(minutes([101305, 101345])) };
    const { page } = await open(stack(chart({ series })), { before: watchCanvas });
    await until(() => page.evaluate(() => Object.keys(window.drawn).length > 0));
    const drawn = await page.evaluate(() => window.drawn);
    expect(Object.keys(drawn)).to.deep.equal(['101310', '101320', '101330', '101340']);
    expect(Math.min(...Object.values(drawn))).to.be.at.least(0);
  });

  it("shows a gap, and a lone point in it, whatever the other lines' times", async () => {
    const values = [1, 1, 1, null, null, 1, null, null, 1, 1, 1];
    const others = minutes([0, 0, 0, 0, 0, 0, 0, 0, 0, 0]).map((point) => ({
      ...point,
      timestamp: point.timestamp + 50_000,
    }));
    const { page } = await open(chart({ series: { A: of(minutes(values)), B: of(others) } }));
    await until(() => isPainted(page, 0.1));
    const painted = await Promise.all([0.25, 0.4, 0.5, 0.75, 0.9].map((x) => isPainted(page, x)));
    expect(painted).to.deep.equal([false, false, true, false, true]);
  });

  it('follows a line that is replaced and cleared, at any size of number', async () => {
    const points$ = new BehaviorSubject([1e308, -1e308]);
    const { page } = await open(chart({ series: { A: points$ } }));
    await until(() => isPainted(page, 0.9));
    points$.next([]);
    await page.getByText('A –').waitFor();
    await until(async () => !(await isPainted(page, 0.9)));
    points$.next(minutes([1e-40, 2e-40]));
    await until(() => isPainted(page, 0.5));
  });

  it('tells twenty lines apart', async () => {
    const series = Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`S${at}`, of(at)]));
    const { page } = await open(chart({ series, tone: 'danger' }));
    await page.locator('canvas').waitFor();
    const looks = await page
      .locator('.series')
      .evaluateAll((all) => all.map((each) => getComputedStyle(each, '::before').background));
    expect(new Set(looks).size).to.equal(20);
  });

  it('is drawn where the language is no valid tag', async () => {
    const before = (page) =>
      page.addInitScript(() =>
        Object.defineProperty(Navigator.prototype, 'language', { get: () => 'C' }),
      );
    const { page } = await open(chart({ series: { A: of(minutes([1, 2])) } }), { before });
    await until(() => isPainted(page, 0.5));
  });
});

describe('A log on the page', () => {
  it('rewrites its last lines, and is the same after a reload', async () => {
    const bytes$ = new Subject();
    const { page } = await open(log({ lines: bytes$, keep: 3 }));
    const lines = () => page.getByRole('log').locator('p').allTextContents();
    for (const [text, wanted] of [
      ['a\nb\n10%', 'a b 10%'],
      ['\r50%', 'a b 50%'],
      ['\x1b[FB\n\n\x1b[31m<i>', 'B 50% <i>'],
      ['\x1bcnew', 'new'],
    ]) {
      bytes$.next(Buffer.from(text));
      await until(async () => expect((await lines()).join(' ')).to.equal(wanted));
    }
    await page.reload();
    await until(async () => expect(await lines()).to.deep.equal(['new']));
  });

  for (const colorScheme of ['light', 'dark']) {
    it(`has colours that can be read on a ${colorScheme} page`, async () => {
      const codes = [30, 90, 40, 100].flatMap((base) =>
        [0, 1, 2, 3, 4, 5, 6, 7].map((n) => base + n),
      );
      const all = [...codes, 2, 7, '38;5;226', '38;2;0;0;40', '37;47'];
      const line = all.map((code) => `\x1b[${code}mText\x1b[0m`).join(' ');
      const { page } = await open(card(log({ lines: of(line) })), { browser: { colorScheme } });
      await page.getByText('Text').last().waitFor();
      const colors = await page
        .getByText('Text')
        .evaluateAll((runs) => runs.map((run) => getComputedStyle(run).color));
      expect(new Set(colors).size).to.be.above(14);
      await expectAccessible(page);
    });
  }
});

describe('A reading on the page', () => {
  it('is spoken, and leaves no trace when there is none', async () => {
    const value = new BehaviorSubject(150);
    const { page } = await open(
      stack(
        gauge({ id: 'g', note: 'Tank', value, unit: 'l' }),
        readout({ id: 'r', value, unit: 'l' }),
        progress({ id: 'p', value, max: 300 }),
      ),
      { browser: { reducedMotion: 'reduce' } },
    );
    const meter = page.getByRole('meter', { name: 'Tank' });
    expect(await meter.getAttribute('aria-valuetext')).to.equal('150 l');
    expect(await meter.getAttribute('aria-valuenow')).to.equal('100');
    expect(await element(page, 'p').textContent()).to.equal('50%');
    await expectAccessible(page);

    value.next(NaN);
    await page.getByRole('img', { name: 'Tank: no reading' }).waitFor();
    await page.locator('.bar:not([aria-valuenow])').waitFor();
    expect(await page.locator('.arc').isVisible()).to.equal(false);
    expect(await element(page, 'r').textContent()).to.equal('–');
    const isEven = await page
      .getByRole('progressbar')
      .evaluate((bar) => parseFloat(getComputedStyle(bar, '::after').width) >= bar.clientWidth);
    expect(isEven, 'no part of the bar looks filled').to.equal(true);
    await expectAccessible(page);
  });

  it('grows on a tablet', async () => {
    const { page } = await open(
      stack(readout({ value: 1 }), gauge(), chart({ series: { A: of(1) } })),
    );
    const heights = () =>
      Promise.all(
        ['b', '.dial', '.plot'].map(async (css) => (await page.locator(css).boundingBox()).height),
      );
    const onPhone = await heights();
    await page.setViewportSize({ width: 1024, height: 768 });
    (await heights()).forEach((height, at) => expect(height).to.be.above(onPhone[at] * 1.15));
  });
});

describe('A label on the page', () => {
  it('ends after its lines, and has an icon before its text', async () => {
    const lines = new BehaviorSubject(2);
    const icon = '<svg viewBox="0 0 24 24"><circle cx="12" cy="12" r="8"/></svg>';
    const { page } = await open(
      stack(
        label({ id: 'one', note: 'x' }),
        label({ id: 'l', note: 'word '.repeat(99), lines, icon }),
      ),
    );
    const heightOf = async (id) => (await element(page, id).boundingBox()).height;
    const line = await heightOf('one');
    await element(page, 'l').locator('.icon').waitFor();
    expect(await heightOf('l')).to.be.closeTo(2 * line, 1);
    lines.next(undefined);
    await until(async () => (await heightOf('l')) > 5 * line);
  });
});
