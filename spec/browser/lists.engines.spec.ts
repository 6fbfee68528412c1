import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { label, list, select, table } from '../../lib';
import { eventually, inEachEngine, openIn } from '../support/engines';
import { until } from '../support/wait';

const numbers = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

inEachEngine('a long list', (engine) => {
  it('keeps its place in the scroll when rows above come and go', async () => {
    const items = new BehaviorSubject(numbers(100, 300));
    const { tab } = await openIn(engine, (connection) =>
      connection.show(list({ items }, (_, key) => label(`Row ${key}\nof two lines`))),
    );
    const look = (scrolls = false) =>
      tab.evaluate((scrolls) => {
        const rows = [...document.querySelectorAll('.list .label')];
        const row = rows.find(({ textContent }) => textContent.startsWith('Row 200'));
        if (scrolls) row.scrollIntoView({ block: 'center' });
        return { count: rows.length, top: row.getBoundingClientRect().top };
      }, scrolls);
    const frames = () =>
      tab.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
    // On a busy machine the rows may show before the list's code and styles, which move the scroll.
    const position = () => getComputedStyle(document.querySelector('.list')).position;
    await eventually(() => tab.evaluate(position), 'relative');
    const { top } = await until(async () => {
      await look(true);
      await frames();
      const seen = await look();
      return seen.top > 0 && seen.top < 640 && seen;
    });
    for (const from of [80, 130]) {
      items.next(numbers(from, 300));
      await until(async () => (await look()).count === 300 - from);
      await frames();
      expect((await look()).top).to.be.closeTo(top, 2);
    }
  });
});

inEachEngine('a table with a window', (engine) => {
  it('shows the rows at its scroll, with columns in line, and stays on them', async () => {
    const items = new BehaviorSubject(numbers(0, 10_000));
    const columns = [
      { title: 'Name', cell: (n) => `Row ${n}` },
      { title: 'Half', cell: (n) => n >> 1 },
    ];
    const { tab } = await openIn(engine, (connection) =>
      connection.show(table({ items, columns })),
    );
    const look = () =>
      tab.evaluate(() => {
        const row = document
          .elementFromPoint(innerWidth / 2, innerHeight / 2)
          ?.closest('.tableRow');
        const leftIn = (each) => each?.lastElementChild.getBoundingClientRect().left;
        return {
          number: parseInt(row?.firstElementChild.textContent.slice(4)) || 0,
          isInLine: leftIn(row) === leftIn(document.querySelector('thead tr')),
          rows: document.querySelector('table')?.getAttribute('aria-rowcount'),
        };
      });
    await until(async () => (await look()).number > 0);
    // The gaps have their heights once the page has measured the rows.
    await tab.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await tab.evaluate(() => {
      const page = document.querySelector('.page');
      page.scrollTop = page.scrollHeight / 2;
    });
    await until(async () => Math.abs((await look()).number - 5000) < 100);
    const { number } = await look();
    items.next([...numbers(20_000, 20_500), ...items.value]);
    await eventually(look, { number, isInLine: true, rows: '10501' });
  });
});

inEachEngine('a drop-down in a list', (engine) => {
  it('stays open when its row moves', async () => {
    const items = new BehaviorSubject([1, 2, 3]);
    const { tab } = await openIn(engine, (connection) =>
      connection.show(list({ items }, (_, key) => select({ note: `${key}`, options: ['a', 'b'] }))),
    );
    // A WebKit without `:open` can only tell that it has kept the focus.
    const whichAreOpen = () =>
      tab.evaluate(() => {
        const knowsOpen = CSS.supports('selector(:open)');
        return [...document.querySelectorAll('select')].map((each) =>
          knowsOpen ? each.matches(':open') : each === document.activeElement,
        );
      });
    await tab.click('select');
    await eventually(whichAreOpen, [true, false, false]);
    items.next([4, 2, 3, 1]);
    await eventually(whichAreOpen, [false, false, false, true]);
  });
});
