import { expect } from 'chai';
import { BehaviorSubject, map } from 'rxjs';
import * as tau from '../../../lib';
import { eventually, expectToFit, valueIn } from '../../support/engines';

const textsOf = (tab, selector) =>
  tab.evaluate(
    (selector) => [...document.querySelectorAll(selector)].map((each) => each.innerText.trim()),
    selector,
  );

export const structure = {
  async 'list with handles'(show) {
    const [items, moves] = [['Overture', 'Intermezzo', 'Finale'], []];
    const onMove = (key, before) => void moves.push(`${key} before ${before}`);
    const tab = await show(tau.list({ items, onMove }, (_, note) => tau.item({ note })));
    await tab.hover('.movable:last-child .handle');
    await tab.down();
    for (const row of [2, 1]) await tab.move(290, 12 + 52 * row - 26);
    await tab.up();
    await eventually(() => moves, ['Finale before Overture']);
  },

  async list(show) {
    const items = new BehaviorSubject(['Overture', 'Intermezzo', 'Finale']);
    const remove = (name) => items.next(items.value.filter((each) => each !== name));
    const rowOf = (name$, name) =>
      tau.row(
        tau.label(name$.pipe(map((name) => `${name} in D minor`))),
        tau.button({ note: `Drop ${name}`, onClick: () => remove(name) }),
      );
    const tab = await show(tau.stack(tau.list({ items, empty: tau.label('Nothing') }, rowOf)));
    await tab.click('button', { text: 'Drop Intermezzo' });
    await eventually(() => items.value, ['Overture', 'Finale']);
    items.next(['Finale', 'Encore', 'Overture']);
    const expected = items.value.map((name) => `${name} in D minor`);
    await eventually(() => textsOf(tab, '.label'), expected);
    await expectToFit(tab);
    items.next([]);
    await eventually(() => textsOf(tab, '.label'), ['Nothing']);
  },

  async table(show) {
    const items = [
      { name: 'greenhouse', load: 12 },
      { name: 'workshop', load: 3 },
    ];
    const columns = [
      { title: 'Host', cell: ({ name }) => name },
      { title: 'Load', cell: ({ load }) => load, align: 'end', sort: true },
      // Too wide for the screen, so that the table has to scroll inside itself.
      ...['Temperature', 'Maintenance'].map((title) => ({ title, cell: () => 'unavailable' })),
    ];
    const picked = [];
    const onSelect = ({ name }) => picked.push(name);
    const tab = await show(
      tau.stack(tau.table({ items, key: ({ name }) => name, columns, onSelect })),
    );
    await tab.click('th button', { text: 'Load' });
    await eventually(() => textsOf(tab, 'tbody td:nth-child(2)'), ['3', '12']);
    await tab.click('td', { text: 'greenhouse' });
    await eventually(() => picked, ['greenhouse']);
  },

  async form(show) {
    const value = new BehaviorSubject({ host: 'kiln', port: 80, verbose: false });
    const validate = ({ port }) => ({ port: port > 999 && 'That port is reserved for others' });
    const tab = await show(tau.stack(tau.form({ value, validate })));
    const port = 'input[inputmode]';
    await tab.click(port);
    await tab.press('End');
    await tab.type('80');
    await tab.press('Enter');
    await tab.waitForText('That port is reserved');
    await expectToFit(tab);
    expect(value.value.port).to.equal(80);
    await tab.click(port);
    await tab.press('End');
    await tab.press('Backspace');
    await eventually(() => valueIn(tab, port), '808');
    await tab.waitFor('form:not(:has([aria-busy=true]))');
    await tab.press('Enter');
    await eventually(() => value.value, { host: 'kiln', port: 808, verbose: false });
  },
};
