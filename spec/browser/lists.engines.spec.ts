import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { label, list, select } from '../../lib';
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
    await look(true);
    await frames();
    const { top } = await look();
    for (const from of [80, 130]) {
      items.next(numbers(from, 300));
      await until(async () => (await look()).count === 300 - from);
      await frames();
      expect((await look()).top).to.be.closeTo(top, 2);
    }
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
