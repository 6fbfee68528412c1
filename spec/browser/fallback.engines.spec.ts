import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, label } from '../../lib';
import { byId, inEachEngine, insecure, offline, online, openIn, takeTab } from '../support/engines';
import { bufferingProxy } from '../support/http-proxy';
import { KEY, start } from '../support/server';
import { collect, turns, until } from '../support/wait';

const OPTIONS = { pairing: { key: KEY }, allowedHosts: ['.panel.test'] };

function counter(connection) {
  const note = new BehaviorSubject('0 clicks');
  const onClick = () => note.next(`${parseInt(note.value) + 1} clicks`);
  connection.show(button({ id: 'b', note, onClick }));
}

async function openBehind(engine, webSockets) {
  const server = await start(counter, OPTIONS);
  const proxy = await bufferingProxy(server.port, webSockets);
  const tab = await takeTab(engine, { allow: /WebSocket|ws:|status of (410|502)/ });
  await tab.goto(insecure(server.url, proxy.port));
  await online(tab);
  let count = 0;
  async function click() {
    await tab.click(byId('b', 'button'));
    await tab.waitForText(`${++count} clicks`);
  }
  return { server, proxy, tab, click };
}

inEachEngine('a page behind a proxy that buffers', (engine) => {
  it('works without WebSockets, and returns to them with no tap lost and no time offline', async () => {
    const { server, proxy, click } = await openBehind(engine, 'refuse');
    const states = collect(server.connections[0].online$);
    await click();
    expect(proxy.sends).to.be.above(1);
    proxy.webSockets = 'pass';
    await until(async () => {
      const { sends } = proxy;
      await click();
      return proxy.sends === sends;
    }, 40_000);
    expect([states, server.connections.length]).to.deep.equal([[true], 1]);
  });

  if (engine === 'chromium')
    for (const fault of ['hang', 'mute'])
      it(`works where WebSockets ${fault === 'hang' ? 'never open' : 'open and pass nothing'}`, async () => {
        await (await openBehind(engine, fault)).click();
      });

  if (engine === 'firefox')
    it('spends one WebSocket on an outage, since each that fails delays the next', async () => {
      const { server, proxy, tab } = await openBehind(engine, 'pass');
      await server.close();
      await offline(tab);
      const { upgrades } = proxy;
      for (let attempt = 0; attempt < 10; attempt++)
        await tab.evaluate(() => dispatchEvent(new Event('online')));
      expect(proxy.upgrades).to.be.at.most(upgrades + 1);
      proxy.target = (await start(counter, OPTIONS)).port;
      await online(tab);
    });
});

inEachEngine('compressed frames', (engine) => {
  it('are applied before the plain ones and the goodbye that follow them', async () => {
    const { tab, server } = await openIn(engine, counter);
    const [connection] = server.connections;
    connection.show(label({ id: 'l', note: 'Grüße 👋 '.repeat(5000) }));
    await tab.waitForText('Grüße 👋 Grüße');
    connection.show(label({ id: 'm', note: 'x '.repeat(50_000) }));
    await turns(1);
    connection.send({ type: 'SetNote', id: 'm', note: 'The end' });
    connection.close();
    await tab.waitForText('The program has closed this connection.');
    await tab.waitForText('The end');
  });
});
