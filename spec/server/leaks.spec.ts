import { expect } from 'chai';
import { BehaviorSubject, interval } from 'rxjs';
import { button, column, label, textInput } from '../../lib';
import { browserClient, rawBrowser, rawTau, tauClient } from '../support/clients';
import { virtualTime } from '../support/clock';
import { CODE, KEY, start } from '../support/server';
import { turns, until } from '../support/wait';

describe('1,200 connections, dropped at every stage', () => {
  it('leave timers, subscriptions and sockets where they began', async () => {
    const clock = virtualTime();
    const shared$ = new BehaviorSubject('');
    let running = 0;
    const server = await start(
      (connection) => {
        running++;
        const ui = connection.show(
          column(
            textInput({ id: 't', value: shared$ }),
            label(interval(60_000)),
            button({ id: 'b' }),
          ),
        );
        ui.held('b').subscribe();
        void ui.read('t');
        void connection.confirm('Sure?');
        return () => running--;
      },
      { pairing: { key: KEY, code: CODE } },
    );
    const sockets = () =>
      process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length;
    const before = { timers: clock.countTimers(), sockets: sockets() };

    async function pairedTau() {
      const client = await rawTau(server.tauPort);
      client.send({ type: 'TextValueInfoAutoUpdate', id: 'pairing-code', value: CODE });
      client.click('pairing-submit');
      await until(() => client.text().includes('Sure?'));
      return client;
    }
    const stages = [
      async () => (await rawTau(server.tauPort, null)).socket.destroy(),
      async () => (await rawTau(server.tauPort, null)).socket.end('ClientDev'),
      async () => (await tauClient(server.tauPort)).socket.resetAndDestroy(),
      async () => (await pairedTau()).socket.resetAndDestroy(),
      async () => (await pairedTau()).socket.end('TextValueInfoAutoUpdate;t;half'),
      async () =>
        (await rawTau(server.port, null)).socket
          .removeAllListeners('data')
          .resume()
          .end('GET /socket HTTP/1.1\r\n'),
      async () => (await rawBrowser(server.port, null)).ws.terminate(),
      async () => (await rawBrowser(server.port, { key: KEY })).ws.terminate(),
      async () => (await rawBrowser(server.port, null, { scheme: 'http' })).ws.terminate(),
      async () =>
        (await browserClient(server.port, { key: KEY }, { scheme: 'http' })).ws.terminate(),
      async () => {
        const client = await browserClient(server.port, { key: KEY });
        client.send({ type: 'Hold', id: 'b', phase: 'down' });
        client.ws.close(1001);
      },
      async () => {
        const { welcome, frame } = await browserClient(server.port, { key: KEY });
        (await rawBrowser(server.port, { key: KEY, token: welcome.token, frame })).ws.terminate();
      },
    ];
    for (let round = 0; round < 10; round++)
      await Promise.all(stages.flatMap((stage) => Array.from({ length: 10 }, stage)));

    await until(() => sockets() <= before.sockets);
    await turns();
    expect(server.connections.length).to.be.at.least(400);
    clock.tick(120_000);
    // The 100 that paired over plain HTTP may have left between two requests, which takes three beats to find.
    expect(running).to.be.at.most(100);
    clock.tick(15_000);
    expect({ timers: clock.countTimers(), running, isObserved: shared$.observed }).to.deep.equal({
      timers: before.timers,
      running: 0,
      isObserved: false,
    });
  }).timeout(90_000);
});
