import { expect } from 'chai';
import * as tau from '../../lib';
import { boxesOf, byId, expectToFit, inEachEngine, openIn } from '../support/engines';

const SQUARE = '<svg viewBox="0 0 9 9"><rect width="9" height="9"/></svg>';

const styleOf = (tab, selector, name) =>
  tab.evaluate(
    (selector, name) => getComputedStyle(document.querySelector(selector))[name],
    selector,
    name,
  );
const boxOf = (tab, selector) =>
  tab.evaluate((each) => document.querySelector(each).getBoundingClientRect().toJSON(), selector);

inEachEngine('the use of room', (engine) => {
  async function open(element, width = 320, height = 640) {
    const { tab, server } = await openIn(engine, (c) => c.show(element), { width, height });
    return { tab, connection: server.connections[0] };
  }

  it('rearranges toggles and boxes that are tight, and breaks no word', async () => {
    const notes = ['Mute', 'Solo', 'Record', 'Monitor', 'Phase', 'Link'];
    const some = (build, count) => notes.slice(0, count).map((note) => build({ note }));
    const { tab } = await open(
      tau.column(
        tau.row(some(tau.toggle, 4)),
        tau.row(some(tau.toggle, 6)),
        tau.row(some(tau.checkbox, 4)),
        tau.card(tau.row(some(tau.toggle, 4)), tau.grid({ columns: 4 }, some(tau.toggle, 4))),
      ),
    );
    await expectToFit(tab);
  });

  it('keeps the words of a question and a dialog whole at 200% text', async () => {
    const { tab, connection } = await open(tau.label('Beneath'));
    await tab.evaluate(() => void (document.documentElement.style.fontSize = '200%'));
    void connection.confirm('Delete the recordings?', { yes: 'Delete' });
    await tab.waitForText('Cancel', 'dialog');
    await expectToFit(tab);
    void connection.dialog({ title: 'Configuration' }, () =>
      tau.form({ value: { name: 'Kiln', automatic: true } }),
    );
    await tab.waitFor('dialog input');
    await expectToFit(tab);
  });

  it("cuts no fader's figure at 200% text, and grows the text of a gauge", async () => {
    const fader = () => tau.slider({ value: -45, min: -60, unit: 'dB', direction: 'vertical' });
    const gauge = () => tau.gauge({ value: 40, unit: 'kPa' });
    const { tab } = await open(
      tau.column(tau.row([1, 2, 3, 4, 5].map(fader)), tau.stack(tau.row([1, 2, 3].map(gauge)))),
      360,
    );
    const before = await boxOf(tab, '.dial text:last-child');
    await tab.evaluate(() => void (document.documentElement.style.fontSize = '200%'));
    await expectToFit(tab);
    expect((await boxOf(tab, '.dial text:last-child')).width).to.be.above(1.8 * before.width);
  });

  it('grows the text of a gauge that has no room to grow itself', async () => {
    const { tab } = await open(tau.gauge({ value: 40 }));
    await tab.waitFor('.dial text');
    const before = await boxOf(tab, '.dial text:last-child');
    await tab.evaluate(() => void (document.documentElement.style.fontSize = '200%'));
    expect((await boxOf(tab, '.dial text:last-child')).width).to.be.above(1.25 * before.width);
  });

  it('at 200% text, keeps a title and a narrow label whole, and a box beside its note', async () => {
    const content = tau.column(
      tau.row(tau.label('Rows and columns'), tau.space(), tau.button('Go')),
      tau.card(tau.checkbox({ id: 'lawn', note: 'Lawn' })),
    );
    const { tab } = await open(
      tau.layout({ title: 'What shall we drink?' }, tau.page('a', content)),
    );
    await tab.evaluate(() => void (document.documentElement.style.fontSize = '200%'));
    await expectToFit(tab);
    const isCut = () => {
      const title = document.querySelector('h1');
      return title.scrollWidth > title.clientWidth || title.scrollHeight > 1.2 * title.clientHeight;
    };
    expect(await tab.evaluate(isCut), 'the title is cut').to.equal(false);
    const [box, note] = [
      await boxOf(tab, byId('lawn', 'input')),
      await boxOf(tab, byId('lawn', '.fitted')),
    ];
    expect(box.right).to.be.below(note.left);
  });

  it("fills a deck's keys with their pictures", async () => {
    const keys = (id) =>
      ['Screenshot', 'Mute', 'Camera', 'Record'].map((note, at) =>
        tau.button({ id: id + at, note, image: SQUARE }),
      );
    const { tab } = await open(
      tau.column(tau.stack(tau.grid({ columns: 4 }, keys('a'))), tau.grid(keys('b'))),
    );
    for (const id of ['a0', 'b0']) {
      await tab.waitFor(byId(id, 'img'));
      const [key, picture] = [await boxOf(tab, byId(id)), await boxOf(tab, byId(id, 'img'))];
      expect(Math.min(picture.width, picture.height)).to.be.above(0.6 * key.width);
    }
    await expectToFit(tab);
  });

  it('keeps a word whole beside an icon, and a key between spaces in line', async () => {
    const key = (id) => tau.button({ id, note: 'Previous', icon: SQUARE, size: 'large' });
    const rows = [
      tau.row(key('a'), key('b')),
      tau.row(key('c'), key('d'), key('e')),
      tau.row(tau.space(), key('f'), tau.space()),
    ];
    const { tab } = await open(tau.column(rows), 360);
    await expectToFit(tab);
    const [above, below] = await boxesOf(tab, 'd', 'f');
    expect(below.width).to.be.closeTo(above.width, 1);
  });

  it("gives a toggle and a button in a list's row one height", async () => {
    const row = () => tau.row(tau.label('Fan'), tau.toggle({ note: 'On' }), tau.button('Edit'));
    const { tab } = await open(tau.stack(tau.list({ items: [1] }, row)), 360);
    await tab.waitFor('.list .face');
    const [toggle, button] = [await boxOf(tab, '.tile'), await boxOf(tab, '.face')];
    expect([toggle.top, toggle.height]).to.deep.equal([button.top, button.height]);
  });

  it('keeps a toast at the edge in landscape', async () => {
    const { tab, connection } = await open(tau.label('Beneath'), 740, 360);
    connection.toast('Saved', { durationMs: 60_000 });
    await tab.waitFor('.toast');
    expect((await boxOf(tab, '.toast')).bottom).to.be.within(340, 360);
  });

  it('spreads over a large screen, where a large button has large text', async () => {
    const keys = [tau.button({ id: 'a', note: 'Go' }), tau.button({ id: 'b', note: 'Stop' })];
    const { tab } = await open(tau.row(keys), 1600, 900);
    const [a, b] = await boxesOf(tab, 'a', 'b');
    expect(b.right - a.left).to.be.above(1280);
    expect(parseFloat(await styleOf(tab, byId('a', '.fitted'), 'fontSize'))).to.be.above(32);
  });

  it('has white text on a teal accent, and black on a yellow one', async () => {
    const go = tau.page('one', tau.button({ note: 'Go', tone: 'accent' }));
    const { tab, connection } = await open(tau.layout({ theme: { accent: '#0d9488' } }, go));
    expect(await styleOf(tab, '.face', 'color')).to.equal('rgb(255, 255, 255)');
    connection.show(tau.layout({ title: 'Yellow', theme: { accent: '#facc15' } }, go));
    await tab.waitForText('Yellow');
    expect(await styleOf(tab, '.face', 'color')).to.equal('rgb(0, 0, 0)');
    expect(await styleOf(tab, '.face', 'backgroundColor')).to.equal('rgb(250, 204, 21)');
  });
});
