import { expect } from 'chai';
import * as tau from '../../lib';
import { element, newPhone, online } from '../support/browser';
import { misfitsIn } from '../support/engines/fit';
import { start } from '../support/server';

/** Opens a panel with some of the page's code replaced by what no browser knows. */
async function openWithout(known, unknown, content, options) {
  const server = await start((connection) => connection.show(content), options);
  const page = await newPhone({ bypassCSP: true });
  await page.route(/\/(\w+\.js\?.*)?$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replace(known, unknown) });
  });
  await page.addInitScript(() => addEventListener('error', (event) => event.preventDefault()));
  await page.goto(server.url);
  return page;
}

describe('an old browser', () => {
  it('without container units, as in iOS 15, shows gauges and figures', async () => {
    const panel = tau.stack(
      tau.row(tau.gauge({ id: 'g', value: 40 }), tau.readout({ id: 'r', value: 21.5, unit: '°C' })),
      tau.button({ note: 'Go' }),
    );
    const page = await openWithout(/cqi|container/g, 'x$&', panel);
    await online(page);
    expect(
      await page.locator('.gauge > *').evaluate((it) => getComputedStyle(it).containerType),
    ).to.equal('normal');
    expect((await element(page, 'g').locator('svg').boundingBox()).height).to.be.above(90);
    expect((await element(page, 'r').locator('b').boundingBox()).height).to.be.above(24);
    expect(await misfitsIn(page)).to.deep.equal([]);
    expect(await page.locator('.too-old').isVisible()).to.equal(false);
  });

  for (const [lack, known, unknown] of [
    ['has no :has()', /:has\(/g, ':hax('],
    ['cannot parse the script', /\?\?/g, '?#'],
  ])
    it(`that ${lack} is told so, in each language that has the words`, async () => {
      const words = { de: { browserTooOld: 'Dieser Browser ist zu alt.' } };
      const page = await openWithout(known, unknown, tau.label('Hello'), { words });
      const text = await page.locator('body').innerText();
      expect(text.split('\n')).to.deep.equal([tau.words.browserTooOld, words.de.browserTooOld]);
    });
});
