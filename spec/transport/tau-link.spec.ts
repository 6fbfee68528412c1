import { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, column, image, label, textInput } from '../../lib';
import { rawTau, tauClient, tauOn } from '../support/clients';
import { virtualTime } from '../support/clock';
import { cleanUp } from '../support/hooks';
import { createProxy } from '../support/proxy';
import { start } from '../support/server';
import { collect, turns, until } from '../support/wait';

/** Two ends of a stream that is no socket. While `isStalled`, the server's writes do not finish. */
function streamPair() {
  const pair = { isStalled: false, writes: 0, release: () => {} };
  pair.client = new Duplex({
    read() {},
    write: (data, _, done) => done(void pair.server.push(data)),
  });
  pair.server = new Duplex({
    highWaterMark: 1,
    read() {},
    write(data, _, done) {
      pair.writes++;
      pair.release = () => done(void pair.client.push(data));
      if (!pair.isStalled) pair.release();
    },
    final: (done) => done(void (pair.client.push(null), pair.client.end(), pair.server.push(null))),
  });
  return pair;
}

async function accepted(app, options) {
  const server = await start(app, { port: false, tauPort: false, ...options });
  const pair = streamPair();
  server.accept(pair.server);
  const client = tauOn(pair.client);
  await until(() => client.screen.layout);
  const [connection] = server.connections;
  return { server, pair, client, connection };
}

const showLabel = (connection) => connection.show(label({ id: 'l' }));

describe('a TAU link', () => {
  it('delivers 10,000 packets that were queued behind a stalled write, in order', async () => {
    const { pair, client, connection } = await accepted(showLabel);
    pair.isStalled = true;
    const notes = Array.from({ length: 10_000 }, (_, at) => String(at));
    for (const note of notes) {
      connection.send({ type: 'SetNote', id: 'l', note });
      if (note.endsWith('00') || note === '0') await turns(1);
    }
    expect([client.ofType('SetNote'), pair.writes]).to.deep.equal([[], 2]);
    pair.isStalled = false;
    pair.release();
    await until(() => client.note('l') === '9999');
    expect(client.ofType('SetNote').map(({ note }) => note)).to.deep.equal(notes);
  });

  it('holds one value for a stalled client, however many there were', async () => {
    const note$ = new BehaviorSubject(0);
    const { pair, client } = await accepted((connection) =>
      connection.show(label({ id: 'l', note: note$ })),
    );
    pair.isStalled = true;
    for (let turn = 1; turn <= 1000; turn++) {
      note$.next(turn);
      await turns(1);
    }
    pair.isStalled = false;
    pair.release();
    await until(() =>
      expect(client.ofType('SetNote').map(({ note }) => note)).to.deep.equal(['1', '1000']),
    );
  });

  it('closes a client whose backlog cannot be merged and is past the limit', async () => {
    const { server, pair, connection } = await accepted(showLabel, {
      limits: { backlogBytes: 10_000 },
    });
    pair.isStalled = true;
    const closed = collect(connection.closed$);
    let count = 0;
    while (closed.length === 0)
      connection.send({ type: 'SetNote', id: 'l', note: String(count++).padEnd(980) });
    expect([closed, count]).to.deep.equal([['limit'], 10]);
    expect(server.errors[0].message).to.include('limits.backlogBytes');
    pair.server.destroy();
  });

  it("keeps one client's text as text on another, CommandEnd and all", async () => {
    const text$ = new BehaviorSubject('');
    const server = await start((c) =>
      c.show(
        column(
          textInput({ id: 't', value: text$, multiline: true }),
          label({ id: 'l', note: text$ }),
          button({ id: 'b' }),
        ),
      ),
    );
    const [writer, reader] = [await tauClient(server.tauPort), await tauClient(server.tauPort)];
    const value = 'x\nCommandEnd\nSetEnabled\nb\nfalse\nCommandEnd\n \\n 👋';
    writer.send({ type: 'TextValueInfoAutoUpdate', id: 't', value });
    await until(() => expect([reader.value('t'), reader.note('l')]).to.deep.equal([value, value]));
    expect(reader.node('b').enabled).to.equal(true);
    expect((await tauClient(server.tauPort)).value('t')).to.equal(value);
  });

  it('reports a bad packet, and handles the next', async () => {
    const server = await start((connection) => connection.show(button({ id: 'b' })));
    const client = await tauClient(server.tauPort);
    const clicks = collect(server.connections[0].buttonClick$);
    client.socket.write('IntValue;n;abc\0Nonsense;;\0ButtonClick;b;\0');
    await until(() => clicks.length === 1);
    expect(server.codes()).to.deep.equal(['bad-packet', 'unknown-packet']);
  });

  it('carries a picture of many pieces whole', async () => {
    const data = Uint8Array.from({ length: 600 * 600 * 4 }, (_, at) => at % 251);
    const server = await start(
      (connection) => connection.show(image({ source: { width: 600, height: 600, data } })),
      { heartbeatMs: 1000 },
    );
    const client = await tauClient(server.tauPort, { width: 600, height: 600 });
    expect([...client.ofType('PutImage')[0].image.data.slice(-4)]).to.deep.equal(
      [3, 0, 1, 2].map((at) => data.at(at - 4)),
    );
  });

  it('answers a client that has already closed its half', async () => {
    const server = await start(showLabel);
    const client = await rawTau(server.tauPort);
    client.socket.end();
    await until(() => client.isClosed);
    expect(client.ofType('LayoutUpdate')).to.have.length(1);
  });

  it('tells an end of stream from a reset and a timeout', async () => {
    const clock = virtualTime();
    const server = await start(showLabel);
    const proxy = await createProxy(server.tauPort);
    cleanUp(() => proxy.close());
    const clients = [
      await tauClient(server.tauPort),
      await tauClient(server.tauPort),
      await tauClient(proxy.port),
    ];
    const reasons = server.connections.map(({ closed$ }) => collect(closed$));
    clients[0].socket.end();
    clients[1].socket.resetAndDestroy();
    await until(() => reasons.flat().length === 2);
    proxy.stall();
    clock.tick(14_999);
    expect(reasons.flat()).to.deep.equal(['ended', 'reset']);
    clock.tick(1);
    expect(reasons.flat()).to.deep.equal(['ended', 'reset', 'timeout']);
  });

  it('keeps a client that answers heartbeats, and gives an older one TCP keep-alive instead', async () => {
    const { setKeepAlive } = Socket.prototype;
    const calls = [];
    Socket.prototype.setKeepAlive = function (...args) {
      calls.push(args);
      return setKeepAlive.apply(this, args);
    };
    cleanUp(() => (Socket.prototype.setKeepAlive = setKeepAlive));
    const clock = virtualTime();
    const server = await start(showLabel);
    const [old] = [
      await tauClient(server.tauPort, { version: 3 }),
      await tauClient(server.tauPort),
    ];
    const answers = collect(server.connections[1]);
    for (let beat = 1; beat <= 10; beat++) {
      clock.tick(5000);
      await until(() => answers.length === beat);
    }
    expect([old.ofType('Heartbeat'), old.isClosed, answers.done, calls]).to.deep.equal([
      [],
      false,
      undefined,
      [[true, 5000]],
    ]);
  });

  for (const first of ['GET / HTTP/1.1\r\n', 'ButtonClick;b;\0', 'ClientDeviceInfo;;nonsense\0']) {
    it(`closes a peer that begins with ${JSON.stringify(first)}`, async () => {
      const server = await start(showLabel);
      const client = await rawTau(server.tauPort, null);
      client.socket.write(`${first}ClientDeviceInfo;;1 1 phone 6\0`);
      await until(() => client.isClosed);
      expect([server.codes(), server.connections, client.chunks]).to.deep.equal([
        ['refused-peer'],
        [],
        [],
      ]);
    });
  }
});
