import { expect } from 'chai';
import { BehaviorSubject, map } from 'rxjs';
import { button, column, label, list, numberInput, row, stack, table } from '../../lib';
import { expectAccessible, fingersOn, openApp, pointIn } from '../support/browser';
import { until } from '../support/wait';
import { settled } from './nodes';

const range = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);
const name = { title: 'Name', cell: (n) => `row ${n}`, sort: (n) => -n };
const open = (content, options?) => openApp((connection) => connection.show(content), options);
const text = (page, n) => page.getByText(`row ${n}`, { exact: true });
const topOf = async (page, n) => (await text(page, n).boundingBox()).y;

/** Scrolls to a share of the whole height, and waits for the rows there. */
async function scrollTo(page, share, scroller = '.page') {
  await page.locator(scroller).evaluate((each, share) => {
    each.scrollTop = share * (each.scrollHeight - each.clientHeight);
  }, share);
  await filled(page);
}

async function filled(page) {
  await settled(page);
  await page.waitForFunction(() =>
    [...document.querySelectorAll('.gap')].every((gap) => {
      const { top, bottom } = gap.getBoundingClientRect();
      return bottom <= 0 || top >= innerHeight;
    }),
  );
  await settled(page);
}

const middleRow = (page) =>
  page.evaluate(() => {
    const all = [...document.querySelectorAll('.tableCell:first-child, .list .label')];
    const found = all.find((each) => each.getBoundingClientRect().top > innerHeight / 2);
    return parseInt(found.textContent.slice(4));
  });

describe('A long table on the page', () => {
  it('covers all rows with its scroll bar, its keys, its sorting and its row count', async () => {
    const { page, server } = await open(table({ items: range(100_000), columns: [name] }));
    await text(page, 0).waitFor();
    await scrollTo(page, 0.5);
    const middle = await middleRow(page);
    expect(middle).to.be.closeTo(50_000, 200);
    expect(await page.locator('tr').count()).to.be.below(250);
    expect(await page.locator('table').getAttribute('aria-rowcount')).to.equal('100001');
    const index = page.locator('tr', { has: text(page, middle) }).getAttribute('aria-rowindex');
    expect(await index).to.equal(String(middle + 2));
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Name' }).focus();
    await page.keyboard.press('End');
    await text(page, 99_999).waitFor();
    await page.keyboard.press('Enter');
    await until(async () => (await text(page, 0).boundingBox()).y < 640);
    expect(server.errors).to.deep.equal([]);
  });

  it('keeps the view as rows come above it, and follows again after a reload and a cut', async () => {
    const items = new BehaviorSubject(range(2000));
    const content = column(label('Above'), table({ items, columns: [name], weight: 8 }));
    const { page, proxy } = await open(content);
    await text(page, 0).waitFor();
    await scrollTo(page, 0.5, '.scroller');
    const middle = await middleRow(page);
    const y = await topOf(page, middle);
    items.next([...range(700, 5000), ...items.value]);
    await page.locator('[aria-rowcount="2701"]').waitFor();
    await filled(page);
    expect(await topOf(page, middle)).to.be.closeTo(y, 1);
    await page.reload();
    await text(page, 5000).waitFor();
    proxy.cut();
    await scrollTo(page, 1, '.scroller');
    await text(page, 1999).waitFor();
  });

  it('marks the selected row, also when it has been out of view', async () => {
    const { page } = await open(table({ items: range(1000), columns: [name], onSelect() {} }));
    await text(page, 3).tap();
    await scrollTo(page, 1);
    await scrollTo(page, 0);
    expect(await page.locator('tr[aria-current]').allTextContents()).to.deep.equal(['row 3']);
  });

  for (const count of [200, 1000])
    it(`of ${count} rows stays put under a live sort, and gives back a column's room`, async () => {
      const loads = (turn) =>
        range(count).map((n) => ({ n, load: (n * (7 + 2 * turn)) % 211, note: 'ok' }));
      const items = new BehaviorSubject(loads(0));
      const columns = [
        { title: 'Name', cell: ({ n }) => `row ${n}` },
        { title: 'Note', cell: ({ note }) => note },
        { title: 'Load', cell: ({ load }) => load, sort: true },
      ];
      const { page } = await open(table({ items, key: ({ n }) => n, columns }));
      await page.getByRole('button', { name: 'Load' }).tap();
      await page.locator('[aria-sort]').waitFor();
      await scrollTo(page, 0.5);
      const scroll = () => page.locator('.page').evaluate((each) => each.scrollTop);
      const width = async () => (await page.locator('th').nth(1).boundingBox()).width;
      const before = { scroll: await scroll(), width: await width() };
      for (const turn of range(5, 1)) {
        items.next(loads(turn));
        await page.waitForTimeout(100);
      }
      expect(await scroll()).to.be.closeTo(before.scroll, 45);
      items.next(items.value.map((each) => ({ ...each, note: 'wwwwwwwwwwwwww' })));
      await until(async () => (await width()) > before.width + 30);
      items.next(loads(5));
      await until(async () => (await width()) < before.width + 10);
    });
});

describe('A windowed list on the page', () => {
  it('moves by just what is scrolled, though its rows differ in height', async () => {
    const content = list({ items: range(5000), windowed: true }, (_, n) =>
      column(
        label(`row ${n}`),
        range(((n * n) % 7) + (n > 2400 ? 3 : 0)).map(() => button('x')),
      ),
    );
    const { page } = await open(stack(label('Above'), content));
    await text(page, 0).waitFor();
    await scrollTo(page, 0.5);
    for (const step of [...Array(6).fill(-2500), ...Array(4).fill(2500)]) {
      const middle = await middleRow(page);
      const y = await topOf(page, middle);
      await page.locator('.page').evaluate((each, step) => (each.scrollTop += step), step);
      await filled(page);
      expect(await topOf(page, middle)).to.be.closeTo(y - step, 1.5);
    }
    expect(await page.getByRole('listitem').first().getAttribute('aria-setsize')).to.equal('5000');
  });

  it('keeps a row with a draft, the focus or a finger, wherever it goes', async () => {
    const items = new BehaviorSubject(range(1000));
    const content = list({ items, windowed: true }, (n$, n) =>
      row(
        label(`row ${n}`),
        numberInput({ note: `Count ${n}`, value: n$.pipe(map(() => 1)), max: 5, onChange() {} }),
      ),
    );
    const { page } = await open(content);
    const field = (n) => page.getByLabel(`Count ${n}`, { exact: true });
    await field(1).fill('99');
    await field(2).focus();
    await scrollTo(page, 0.5);
    await until(async () => (await text(page, 3).count()) === 0);
    expect(await field(1).inputValue()).to.equal('99');
    expect(await field(2).evaluate((each) => each === document.activeElement)).to.equal(true);
    const middle = await middleRow(page);
    const fingers = await fingersOn(page);
    await fingers.down(1, await pointIn(text(page, middle)));
    await page.waitForTimeout(200);
    items.next([...items.value.filter((n) => Math.abs(n - middle) > 1), ...range(3, middle - 1)]);
    await until(async () => (await text(page, middle + 1).count()) === 0);
    expect(await text(page, middle).count()).to.equal(1);
    await fingers.up(1);
  });

  it('says so when it is not windowed and has too many rows', async () => {
    const items = new BehaviorSubject(range(10_001));
    const { page } = await open(list({ items }, (_, n) => label(`row ${n}`)));
    await page.getByText('Some of it was left out').waitFor();
    items.next([1]);
    await page.getByText('Some of it was left out').waitFor({ state: 'detached' });
  });
});
