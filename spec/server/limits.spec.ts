import { expect } from 'chai';
import { button, column, textInput } from '../../lib';
import { browserClient, CARRIERS, rawBrowser, rawTau, tauClient } from '../support/clients';
import { virtualTime } from '../support/clock';
import { CODE, KEY, start } from '../support/server';
import { collect, until } from '../support/wait';

const app = (connection) => connection.show(column(button({ id: 'b' }), textInput({ id: 't' })));

const kinds = {
  TAU: {
    join: (server) => tauClient(server.tauPort),
    isClosed: (client) => client.isClosed,
    told: (client) => client.text(),
  },
  browser: {
    join: (server) => browserClient(server.port),
    isClosed: (client) => client.closeCode,
    told: (client) => client.bye?.message ?? `closed with ${client.closeCode}`,
  },
  'plain HTTP': {
    join: (server) => browserClient(server.port, {}, { scheme: 'http' }),
    isClosed: (client) => client.closeCode,
    told: (client) => client.bye.message,
  },
};

async function expectServed(server, client) {
  const clicks = collect(server.connections[0].buttonClick$);
  client.click('b');
  await until(() => clicks.length === 1);
}

describe('limits', () => {
  for (const [kind, { join, isClosed, told }] of Object.entries(kinds)) {
    it(`take a packet of nearly 1 MiB from a ${kind} client, and refuse that client alone past it`, async () => {
      const server = await start(app);
      const [good, greedy] = [await join(server), await join(server)];
      const [values, reasons] = [
        collect(server.connections[1].valueUpdate$),
        collect(server.connections[1].closed$),
      ];
      for (const length of [2 ** 20 - 100, 2 ** 20])
        greedy.send({ type: 'TextValueInfoAutoUpdate', id: 't', value: 'x'.repeat(length) });
      await until(() => isClosed(greedy));
      expect([values.length, reasons, server.codes()]).to.deep.equal([1, ['limit'], ['limit']]);
      expect(told(greedy)).to.match(/limits\.packetBytes|closed with 1009/);
      await expectServed(server, good);
    });

    it(`take 5,000 packets a second from a ${kind} client, and refuse more`, async () => {
      const clock = virtualTime();
      const server = await start(app, { heartbeatMs: 1e6 });
      const [good, fast] = [await join(server), await join(server)];
      const clicks = collect(server.connections[1].buttonClick$);
      for (let second = 1; second <= 4; second++) {
        for (let click = 0; click < 5000; click++) fast.click('b');
        await until(() => clicks.length === second * 5000);
        clock.tick(1000);
      }
      for (let click = 0; click < 25_000; click++) fast.click('b');
      await until(() => isClosed(fast));
      expect(told(fast)).to.include('limits.packetsPerSecond');
      await expectServed(server, good);
    });

    it(`refuse a ${kind} client past the number of connections, with the reason`, async () => {
      const server = await start(app, { limits: { connections: 1 } });
      const first = await join(server);
      const second = await (kind === 'TAU'
        ? rawTau(server.tauPort)
        : rawBrowser(server.port, {}, CARRIERS[kind]));
      await until(() => isClosed(second));
      expect(told(second)).to.include('limits.connections');
      await expectServed(server, first);
    });
  }

  it('give the place of a browser that is away to a new client', async () => {
    const server = await start(app, { limits: { connections: 1 } });
    const away = await browserClient(server.port);
    const online = collect(server.connections[0].online$);
    away.ws.terminate();
    await until(() => online.length === 2);
    await tauClient(server.tauPort);
    expect(online.done).to.equal(true);
  });

  it('allow 10 s for an introduction, however slowly it trickles', async () => {
    const clock = virtualTime();
    const server = await start(app, { pairing: { key: KEY, code: CODE }, heartbeatMs: 1e6 });
    const [tau, browser, typing] = [
      await rawTau(server.tauPort, null),
      await rawBrowser(server.port, null),
      await tauClient(server.tauPort),
    ];
    clock.tick(9999);
    tau.socket.write('Client');
    expect(server.errors).to.deep.equal([]);
    clock.tick(1);
    await until(() => tau.isClosed && browser.closeCode);
    expect(browser.bye.message).to.include('limits.introduceMs');
    expect([server.codes(), typing.isClosed]).to.deep.equal([['limit', 'limit'], false]);
  });

  it('close an HTTP socket that asks for nothing', async () => {
    const server = await start(app, { limits: { introduceMs: 20 } });
    const idle = await rawTau(server.port, null);
    idle.socket.removeAllListeners('data').resume();
    await until(() => expect(idle.isClosed).to.equal(true));
  });

  it('displace the oldest unpaired client, so that one with the key gets in', async () => {
    const server = await start(app, { pairing: { key: KEY }, limits: { unpaired: 2 } });
    const waiting = [await tauClient(server.tauPort), await tauClient(server.tauPort)];
    await browserClient(server.port, { key: KEY });
    await until(() => waiting[0].isClosed);
    expect([waiting[0].text().includes('limits.unpaired'), waiting[1].isClosed]).to.deep.equal([
      true,
      false,
    ]);
  });

  it('hold an unpaired client to a small packet, before it has ended', async () => {
    const server = await start(app, { pairing: { key: KEY } });
    const [tau, browser] = [await tauClient(server.tauPort), await rawBrowser(server.port, null)];
    tau.socket.write('x'.repeat(20_000));
    browser.ws.send('x'.repeat(20_000), { fin: false });
    await until(() => tau.isClosed && browser.bye);
    for (const text of [tau.text(), browser.bye.message]) expect(text).to.include('16384 bytes');
  });

  it('close a browser that acknowledges what it does not read', async () => {
    const server = await start(app, { limits: { backlogBytes: 100_000 } });
    const liar = await browserClient(server.port);
    const [connection] = server.connections;
    const reasons = collect(connection.closed$);
    liar.ws.pause();
    let frame = liar.frame;
    await until(() => {
      connection.toast('x'.repeat(48_000));
      setImmediate(() => liar.send({ type: 'Ack', frame: (frame += 3) }));
      return reasons.length > 0;
    });
    expect(reasons).to.deep.equal(['limit']);
    liar.ws.terminate();
  });
});
