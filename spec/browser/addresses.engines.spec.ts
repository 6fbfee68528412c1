import { expect } from 'chai';
import { button, item, label, layout, list, menu, page, stack } from '../../lib';
import { eventually, inEachEngine, openIn } from '../support/engines';

const names = Array.from({ length: 40 }, (_, at) => `Lamp ${at}`);
const lamps = list({ items: names }, (_, name) => item({ note: name, goTo: ['lamp', name] }));
const panel = layout(
  { title: 'Home', tabs: true, footer: button('All off') },
  page('all', lamps),
  page('rooms', stack(item({ note: 'Hall', goTo: ['room', 'hall'] }))),
  page('room', () => lamps),
  page({ id: 'lamp', title: (key) => key }, (key) =>
    stack(
      label(`About ${key}`),
      button({ note: 'Done', goTo: 'all' }),
      menu(button({ note: 'Leave', goTo: 'all' })),
    ),
  ),
);

inEachEngine('pages with addresses', (engine) => {
  async function open() {
    const { tab } = await openIn(engine, (connection) => connection.show(panel));
    const at = (hash) => eventually(() => tab.evaluate(() => location.hash), hash);
    const scroll = () =>
      tab.evaluate(() => Math.round(document.querySelector('.page:not([hidden])').scrollTop));
    const travel = (steps) => tab.evaluate((steps) => history.go(steps), steps);
    async function openLamp(name, across = 0.5) {
      await tab.hover('.lead', { text: name });
      const before = await scroll();
      await tab.click('.lead', { text: name, across });
      await tab.waitForText(`About ${name}`);
      return before;
    }
    return { tab, at, scroll, travel, openLamp };
  }

  it('return to the place in the list, and goTo to the previous page adds no step', async () => {
    const { tab, at, scroll, travel, openLamp } = await open();
    await tab.click('nav button', { text: 'rooms' });
    await tab.click('nav button', { text: 'all' });
    const waysBack = [
      () => tab.click('.back'),
      () => travel(-1),
      () => tab.click('button', { text: 'Done' }),
      () => tab.click('.opener').then(() => tab.click('dialog button')),
    ];
    for (const [way, goBack] of waysBack.entries()) {
      // A quick second tap on one spot is ignored.
      const before = await openLamp('Lamp 30', 0.1 + 0.25 * way);
      await at('#/lamp/Lamp%2030');
      expect(await tab.text('h1')).to.equal('Lamp 30');
      await goBack();
      await at('#/all');
      expect(before).to.be.above(500);
      await eventually(scroll, before);
    }
    await travel(-1);
    await at('#/rooms');
  });

  it('return to the place in a detail page that is made anew, also after a reload', async () => {
    const { tab, at, scroll, openLamp } = await open();
    await tab.evaluate(() => void (location.hash = '#/room/hall'));
    await tab.waitFor('[data-page=room]:not([hidden]) .item');
    const before = await openLamp('Lamp 25');
    await tab.evaluate(() => void ((window.isOld = true), setTimeout(() => location.reload())));
    await eventually(() => tab.evaluate(() => window.isOld ?? false), false);
    await tab.waitForText('About Lamp 25');
    await tab.click('.back');
    await at('#/room/hall');
    await eventually(scroll, before);
  });
});
