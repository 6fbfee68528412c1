import { expect } from 'chai';
import { of } from 'rxjs';
import * as tau from '../../lib';
import { control, element, offline, online, openApp } from '../support/browser';
import { request } from '../support/http';
import { collect, until } from '../support/wait';

const withChart = () =>
  tau.stack(tau.chart({ id: 'c', series: { Line: of(1) } }), tau.button({ id: 'b', note: 'Go' }));

async function open(route) {
  const opened = await openApp((connection) => connection.show(tau.label('First')));
  const [connection] = opened.server.connections;
  await opened.page.route(/charts\.js/, route);
  return { ...opened, connection, errors: collect(connection.clientError$) };
}

describe('the parts of the page that load later', () => {
  it('are there, with their styles, before the layout that needs them shows', async () => {
    const { page, connection } = await open((route) => setTimeout(() => route.continue(), 200));
    await page.evaluate(() => {
      window.places = new Set();
      const look = () => window.places.add(document.querySelector('[data-id=b]')?.offsetTop);
      new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
    });
    const { y } = await connection.show(withChart()).position('b');
    await page.locator('canvas').waitFor();
    expect(await page.evaluate(() => [...window.places].filter(Boolean))).to.deep.equal([y]);
  });

  it('are fetched again when the link is back, and its loss is no error', async () => {
    let isCut = false;
    const { page, connection, proxy, errors } = await open((route) => {
      if (!isCut) Object.assign(proxy, { isDown: true }).cut();
      isCut = true;
      return route.continue();
    });
    connection.show(withChart());
    await offline(page);
    await page.locator('.missing.chart').waitFor();
    proxy.isDown = false;
    await online(page);
    await page.locator('canvas').waitFor();
    expect(errors).to.deep.equal([]);
  });

  for (const [fault, route, reason] of [
    ['is refused', (route) => route.fulfill({ status: 403 }), /could not load.*charts\.js/],
    [
      'throws',
      (route) =>
        route.fulfill({
          contentType: 'text/javascript',
          body: 'export default () => new Intl.NumberFormat("C")',
        }),
      /could not load: RangeError/,
    ],
  ])
    it(`say so on the page and to the program if one ${fault}, and the rest works`, async () => {
      const { page, connection, errors } = await open(route);
      const clicks = collect(connection.buttonClick$);
      connection.show(withChart());
      await element(page, 'c').getByText('could not be loaded').waitFor();
      await control(page, 'b').tap();
      await until(() => clicks.length === 1);
      expect(errors).to.have.length(1);
      expect(errors[0].message).to.match(reason);
    });

  it('are kept by a browser for good, and are refused to the page of another build', async () => {
    const { page, server } = await open(() => {});
    const build = await page.evaluate(() => document.documentElement.dataset.build);
    const get = (query) => request(new URL(`charts.js${query}`, server.url).href);
    const [own, other, plain] = await Promise.all([`?build=${build}`, '?build=0', ''].map(get));
    expect([
      own.headers['cache-control'],
      other.status,
      plain.headers['cache-control'],
    ]).to.deep.equal(['max-age=31536000, immutable', 404, 'no-cache']);
  });
});
