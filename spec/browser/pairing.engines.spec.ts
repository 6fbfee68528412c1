import { expect } from 'chai';
import { of } from 'rxjs';
import { button, chart, label, stack } from '../../lib';
import {
  byId,
  eventually,
  expectToFit,
  inEachEngine,
  openIn,
  serveOnLan,
  takeTab,
} from '../support/engines';
import { CODE, KEY } from '../support/server';
import { collect } from '../support/wait';

const secret = (connection) => connection.show(label('secret'));
const pairing = { key: KEY, code: CODE };

inEachEngine('pairing', (engine) => {
  it('takes the key from the address, clears it there, and keeps it', async () => {
    const { tab, url } = await openIn(engine, secret, { pairing });
    const bare = await tab.evaluate(() => location.href);
    expect([url.includes(KEY), bare.includes(KEY)]).to.deep.equal([true, false]);
    await tab.evaluate(() => sessionStorage.clear());
    await tab.goto(`${bare}?again`);
    await tab.waitForText('secret');
  });

  it('asks for the code, says when it is wrong, and remembers the right one', async () => {
    const { server, url } = await serveOnLan(secret, { pairing });
    const tab = await takeTab(engine, { width: 320 });
    await tab.goto(url.split('#')[0]);
    await tab.click('.pairing input');
    await tab.type('111111');
    await tab.waitForText('That is not the code.');
    await expectToFit(tab);
    expect(server.connections).to.deep.equal([]);
    await tab.type(CODE);
    await tab.waitForText('secret');
    await tab.reload();
    await tab.waitForText('secret');
  });
});

inEachEngine('TLS', (engine) => {
  it("makes a secure context with the server's own certificate, once that is accepted", async () => {
    const panel = stack(button({ id: 'go', note: 'Go' }), chart({ series: { Line: of(1, 2) } }));
    const { tab, server, url } = await openIn(engine, (connection) => connection.show(panel), {
      pairing,
      tls: true,
    });
    expect([new URL(url).protocol, await tab.evaluate(() => isSecureContext)]).to.deep.equal([
      'https:',
      true,
    ]);
    const clicks = collect(server.connections[0].buttonClick$);
    await tab.waitFor('canvas');
    await tab.click(byId('go', 'button'));
    await eventually(() => clicks, ['go']);
  });
});
