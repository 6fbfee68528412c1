import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, column, image, label, numberInput, pad } from '../../lib';
import * as clients from '../support/clients';
import { virtualTime } from '../support/clock';
import { cleanUp } from '../support/hooks';
import { createProxy } from '../support/proxy';
import { start } from '../support/server';
import { collect, turns, until } from '../support/wait';

const showLabel = (connection) => connection.show(label({ id: 'l' }));

for (const [carrier, options] of Object.entries(clients.CARRIERS))
  describe(`a browser link over ${carrier}`, () => linkSpecs(options));

function linkSpecs(options) {
  const { tauClient } = clients;
  // Only while a request waits at the server can the server notice that the client has gone.
  const browserClient = (port, hello) =>
    clients.browserClient(port, hello, options).finally(() => turns(20));
  const rawBrowser = (port, hello) => clients.rawBrowser(port, hello, options);

  it('keeps only a small window in flight, so a stalled client costs little and others stay current', async () => {
    const note$ = new BehaviorSubject(0);
    const server = await start((connection) => connection.show(label({ id: 'l', note: note$ })));
    const proxy = await createProxy(server.port);
    cleanUp(() => proxy.close());
    const stalled = await browserClient(proxy.port);
    const others = [await clients.browserClient(server.port), await tauClient(server.tauPort)];
    const written = collect(server.connections[0].outbound);
    proxy.stall();
    for (let update = 1; update <= 5000; update++) {
      note$.next(update);
      await turns(1);
    }
    await until(() => others.every((client) => client.note('l') === '5000'));
    expect(JSON.stringify(written).length).to.be.below(7000);
    proxy.flow();
    await until(() => stalled.note('l') === '5000');
  });

  it('delivers 10,000 packets in order to a client that was not acknowledging', async () => {
    const server = await start(showLabel);
    const client = await browserClient(server.port);
    client.isMute = true;
    const notes = Array.from({ length: 10_000 }, (_, at) => `${at}👋`);
    for (const [at, note] of notes.entries()) {
      server.connections[0].send({ type: 'SetNote', id: 'l', note });
      if (at % 500 === 0) await turns(1);
    }
    client.isMute = false;
    client.send({ type: 'Ping' });
    await until(() => client.note('l') === notes.at(-1));
    expect(client.ofType('SetNote').map(({ note }) => note)).to.deep.equal(notes);
  });

  it("stamps a value with the client's last edit", async () => {
    const n$ = new BehaviorSubject(0);
    n$.subscribe((n) => n > 10 && n$.next(10));
    const server = await start((connection) =>
      connection.show(numberInput({ id: 'n', value: n$ })),
    );
    const client = await browserClient(server.port);
    client.send({ type: 'FloatPointValueInfoAutoUpdate', id: 'n', value: 99, edit: 7 });
    await until(() =>
      expect(client.packets.at(-1)).to.deep.equal({
        type: 'SetFloatPointValue',
        id: 'n',
        value: 10,
        edit: 7,
      }),
    );
  });

  it('continues on a new socket with every packet once, those lost in flight too', async () => {
    // Between two requests of plain HTTP, only heartbeats can find a cut.
    const server = await start(showLabel, options.scheme === 'http' ? { heartbeatMs: 300 } : {});
    const proxy = await createProxy(server.port);
    cleanUp(() => proxy.close());
    const first = await browserClient(proxy.port);
    const [connection] = server.connections;
    const online = collect(connection.online$);
    proxy.stall();
    connection.toast('in flight');
    await turns();
    proxy.cut();
    await until(() => online.length === 2);
    connection.toast('while away');
    const second = await rawBrowser(server.port, {
      token: first.welcome.token,
      frame: first.frame,
    });
    await until(() =>
      expect(second.packets.map(({ note }) => note)).to.deep.equal(['in flight', 'while away']),
    );
    expect([online, server.connections.length, second.welcome.continued]).to.deep.equal([
      [true, false, true],
      1,
      true,
    ]);
  });

  it('gives a reloaded page everything anew, and the old token to nobody else', async () => {
    const server = await start((connection) => {
      const ui = connection.show(
        column(label({ id: 'l' }), image({ id: 'i', source: '<svg></svg>' }), button({ id: 'b' })),
      );
      ui.clicks('b').subscribe(() => ui.note('l').next('mine'));
    });
    const first = await browserClient(server.port);
    first.click('b');
    await until(() => first.note('l') === 'mine');
    const { token } = first.welcome;
    const reloaded = await browserClient(server.port, { token });
    expect([
      reloaded.note('l'),
      reloaded.screen.images.byId.size,
      server.connections.length,
    ]).to.deep.equal(['mine', 1, 1]);
    const copy = await browserClient(server.port, { token });
    expect([copy.note('l'), server.connections.length]).to.deep.equal(['', 2]);
  });

  it('waits resumeMs, and then ends with the reason that the socket did', async () => {
    const clock = virtualTime();
    const server = await start(showLabel);
    const proxies = [await createProxy(server.port), await createProxy(server.port)];
    cleanUp(() => Promise.all(proxies.map((proxy) => proxy.close())));
    const pages = [];
    for (const { port } of [server, ...proxies]) pages.push(await browserClient(port));
    const [online, reasons] = ['online$', 'closed$'].map((name) =>
      server.connections.map((each) => collect(each[name])),
    );
    pages[0].ws.close(1001);
    proxies[0].cut();
    await until(() => online.flat().length === 5);
    proxies[1].stall();
    clock.tick(15_000);
    expect(online).to.deep.equal([0, 1, 2].map(() => [true, false]));
    clock.tick(104_999);
    expect(reasons.flat()).to.deep.equal([]);
    clock.tick(15_001);
    expect(reasons.flat()).to.deep.equal([
      'ended',
      options.scheme === 'ws' ? 'reset' : 'ended',
      'timeout',
    ]);
    await browserClient(server.port, { token: pages[0].welcome.token, frame: 1 });
    expect(server.connections).to.have.length(4);
  });

  it('takes the bytes of a message that is slow to arrive for a sign of life', async () => {
    const clock = virtualTime();
    const server = await start(showLabel);
    const client = await browserClient(server.port);
    const online = collect(server.connections[0].online$);
    client.isMute = true;
    const body = client.ws.begin?.({ 'tau-send': ++client.ws.sends });
    for (let beat = 0; beat < 6; beat++) {
      await new Promise((resolve) =>
        body ? body.write(' ', resolve) : client.ws.send(' ', { fin: false }, resolve),
      );
      await turns();
      clock.tick(5000);
    }
    expect(online).to.deep.equal([true]);
  });

  it('drops fields that a packet does not have, however deep they nest', async () => {
    const server = await start((connection) =>
      connection.show(column(numberInput({ id: 'n' }), pad({ id: 'p' }))),
    );
    const client = await browserClient(server.port);
    const [packets, updates] = [
      collect(server.connections[0]),
      collect(server.connections[0].valueUpdate$),
    ];
    const deep = '['.repeat(20_000) + ']'.repeat(20_000);
    client.ws.send(
      `{"type":"PointValueInfoAutoUpdate","id":"p","value":{"x":0,"y":0,"z":${deep}}}`,
    );
    client.ws.send(`{"type":"ImageUpdated","id":"n","value":5,"edit":${deep},"__proto__":{}}`);
    await until(() => packets.length === 1);
    expect([packets, updates, server.codes()]).to.deep.equal([
      [{ type: 'ImageUpdated', id: 'n' }],
      [],
      ['bad-packet'],
    ]);
  });

  it('ends at once when the client says goodbye', async () => {
    const server = await start(showLabel);
    const client = await browserClient(server.port);
    const reasons = collect(server.connections[0].closed$);
    client.ws.close(1000);
    await until(() => expect(reasons).to.deep.equal(['ended']));
  });

  it('tells a page from another release to reload, before any app runs', async () => {
    const server = await start(showLabel);
    const client = await rawBrowser(server.port, { build: 'another' });
    await until(() => client.bye?.next === 'reload');
    expect(server.connections).to.deep.equal([]);
  });
}

describe('a long frame', () => {
  it('is compressed for a client that asks, and for no other', async () => {
    const note = 'Grüße 👋 '.repeat(10_000);
    const server = await start((connection) => connection.show(label({ id: 'l', note })));
    const plain = await clients.browserClient(server.port);
    const asking = await clients.browserClient(server.port, { deflate: true });
    expect([plain.note('l'), asking.note('l')]).to.deep.equal([note, note]);
    expect(asking.bytes).to.be.below(plain.bytes / 10);
  });
});
