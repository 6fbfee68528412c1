import { expect } from 'chai';
import * as tau from '../../../lib';
import { boxesOf, byId, eventually } from '../../support/engines';

const key = (id, props?) => tau.button({ id, note: 'Emergency stop', ...props });

export const containers = {
  async row(show) {
    const [a, b] = await boxesOf(await show(tau.row(key('a', { weight: 2 }), key('b'))), 'a', 'b');
    expect(a.width / b.width).to.be.closeTo(2, 0.1);
    expect([a.top, a.right <= b.left]).to.deep.equal([b.top, true]);
  },

  async column(show) {
    const tab = await show(tau.column(key('a', { weight: 2 }), key('b')));
    const [a, b] = await boxesOf(tab, 'a', 'b');
    expect(a.height / b.height).to.be.closeTo(2, 0.1);
    expect(b.bottom).to.be.within(600, 640);
  },

  async split(show) {
    const tab = await show(tau.split({ ratio: 0.25 }, key('a'), key('b')));
    const [a, b] = await boxesOf(tab, 'a', 'b');
    expect(b.height / a.height).to.be.closeTo(3, 0.1);
  },

  async space(show) {
    const [a, b] = await boxesOf(await show(tau.row(key('a'), tau.space(), key('b'))), 'a', 'b');
    expect(b.left - a.right).to.be.at.least(a.width);
  },

  async frame(show) {
    const tab = await show(tau.frame({ id: 'outer' }, key('inner')));
    const [outer, inner] = await boxesOf(tab, 'outer', 'inner');
    expect(outer.width - inner.width).to.be.within(2, 60);
    expect(outer.height - inner.height).to.be.within(2, 60);
  },

  async stack(show) {
    const keys = Array.from({ length: 30 }, (_, n) => key(`k${n}`));
    const tab = await show(tau.stack(...keys));
    const [first, last] = await boxesOf(tab, 'k0', 'k29');
    expect(first.height).to.be.within(44, 80);
    expect(last.top).to.be.above(640);
    await tab.hover(byId('k29', 'button'));
    expect((await boxesOf(tab, 'k29'))[0].bottom).to.be.at.most(641);
  },

  async grid(show) {
    const tab = await show(
      tau.stack(tau.grid({ columns: 3 }, ...[...'abcd'].map((id) => key(id)))),
    );
    const [a, c, d] = await boxesOf(tab, 'a', 'c', 'd');
    expect([c.top, d.left, d.top >= a.bottom]).to.deep.equal([a.top, a.left, true]);
  },

  async card(show) {
    const tab = await show(tau.stack(tau.card({ id: 'it', title: 'Ventilation' }, key('a'))));
    expect(await tab.text(byId('it'))).to.match(/^Ventilation/i);
    const [card, a] = await boxesOf(tab, 'it', 'a');
    expect(a.top).to.be.within(card.top + 20, card.bottom - a.height);
  },

  async layout(show) {
    const names = ['Overview', 'Temperatures', 'Maintenance', 'Configuration', 'Documentation'];
    const pages = names.map((name) => tau.page(name, tau.label(`All of the ${name}`)));
    const tab = await show(tau.layout({ title: 'Greenhouse controller', tabs: true }, ...pages));
    await tab.waitForText('Greenhouse controller', 'h1');
    await tab.click('nav button', { text: 'Documentation' });
    await eventually(async () => (await tab.text('main')).trim(), 'All of the Documentation');
  },

  async page(show) {
    const tab = await show(
      tau.layout(tau.page('one', key('go', { goTo: 'two' })), tau.page('two', tau.label('Second'))),
    );
    await tab.click(byId('go', 'button'));
    await tab.waitForText('Second');
    await tab.evaluate(() => history.back());
    await tab.waitForText('Emergency stop');
  },
};
