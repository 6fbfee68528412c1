import { expect } from 'chai';
import { BehaviorSubject, Observable, Subject, throwError } from 'rxjs';
import { button, label, textInput } from '../../lib';
import { rawTau, tauClient } from '../support/clients';
import { virtualTime } from '../support/clock';
import { phoneFor, showing } from '../support/phone';
import { start } from '../support/server';
import { collect, rejection, turns, until } from '../support/wait';

describe('a connection', () => {
  it('is a hot, shared Observable of decoded packets', async () => {
    const { phone, connection } = await showing(button({ id: 'b' }));
    const early = collect(connection);
    await phone.click('b');
    const late = collect(connection);
    await phone.send({ type: 'HeartbeatResponse' });
    expect(connection).to.be.instanceOf(Observable);
    expect(early).to.deep.equal([{ type: 'ButtonClick', id: 'b' }, { type: 'HeartbeatResponse' }]);
    expect(late).to.deep.equal([{ type: 'HeartbeatResponse' }]);
  });

  it('completes every stream at its end, and tells late subscribers why', async () => {
    const { connection: c, phone } = await showing(label(''));
    const streams = () =>
      [
        c,
        c.buttonClick$,
        c.valueUpdate$,
        c.pageSwitch$,
        c.clientError$,
        c.outbound,
        c.online$,
        c.closed$,
      ].map(collect);
    const early = streams();
    c.close();
    c.close();
    const late = streams();
    expect([...early, ...late].every(({ done }) => done)).to.equal(true);
    expect([early.slice(-2), late.slice(-2)]).to.deep.equal([
      [[true, false], ['closed']],
      [[false], ['closed']],
    ]);
    expect(phone.closed).to.equal('closed');
  });

  it('has a Subject for outbound, which a stream that ends or fails does not stop', async () => {
    const { connection, phone, codes } = await showing(label({ id: 'l' }));
    expect(connection.outbound).to.be.instanceOf(Subject);
    throwError(() => new Error('boom')).subscribe(connection.outbound);
    connection.outbound.complete();
    connection.send({ type: 'SetNote', id: 'l', note: 5 });
    connection.outbound.next({ type: 'SetNote', id: 'l', note: 'raw' });
    await turns();
    expect([phone.note('l'), codes()]).to.deep.equal(['raw', ['binding-failed', 'bad-packet']]);
  });

  it("passes on the client's errors", async () => {
    const { connection } = await showing(label(''));
    const errors = collect(connection.clientError$);
    connection.send({ type: 'SetNote', id: 'nope', note: '' });
    await turns();
    expect(errors).to.have.length(1);
    expect(errors[0]).to.include({ code: 'client-error', id: 'nope' });
  });

  it('reports an onClick that throws or rejects, and goes on', async () => {
    const handlers = [() => JSON.parse('{'), () => Promise.reject(new Error('later')), () => {}];
    const { phone, codes } = await showing(button({ id: 'b', onClick: () => handlers.shift()() }));
    for (let click = 0; click < 3; click++) await phone.click('b');
    expect([codes(), handlers]).to.deep.equal([['handler-failed', 'handler-failed'], []]);
  });

  it('gives up on a read after its time limit, and its late answer undoes nothing', async () => {
    let ui;
    const server = await start((connection) => void (ui = connection.show(textInput({ id: 't' }))));
    const client = await tauClient(server.tauPort);
    const clock = virtualTime();
    const reading = rejection(ui.read('t', { timeoutMs: 300 }));
    clock.tick(300);
    expect(await reading).to.include({ code: 'timeout' });
    const packets = collect(server.connections[0]);
    ui.value('t').next('new');
    client.send({ type: 'TextValue', id: 't', value: 'old' });
    await until(() => packets.length === 1);
    expect(ui.value('t').value).to.equal('new');
  });

  it('keeps state that is made inside the app from other clients', async () => {
    const app = (connection) =>
      connection.show(textInput({ id: 't', value: new BehaviorSubject('') }));
    const [a, b] = [await phoneFor(app), await phoneFor(app)];
    await a.type('t', 'private');
    expect(JSON.stringify(b.packets)).not.to.include('private');
  });
});

describe('an app', () => {
  const boom = new Error('boom');
  const failing = {
    throws: () => {
      throw boom;
    },
    rejects: () => Promise.reject(boom),
    'returns a stream that errors': () => throwError(() => boom),
  };
  for (const [name, fail] of Object.entries(failing)) {
    it(`that ${name} loses that connection alone`, async () => {
      const server = await start((connection) =>
        connection.device.deviceId === 'bad' ? fail() : connection.show(label('fine')),
      );
      const good = await tauClient(server.tauPort);
      const bad = await rawTau(server.tauPort, { deviceId: 'bad' });
      await until(() => bad.isClosed);
      expect(server.errors[0]).to.include({ code: 'app-failed', cause: boom });
      expect([collect(server.connections[1].closed$), good.isClosed]).to.deep.equal([
        ['error'],
        false,
      ]);
    });
  }

  const teardowns = {
    function: (done) => done,
    Observable: (done) => new Observable(() => done),
    Subscription: (done) => new Observable(() => done).subscribe(),
    'promise of a function': (done) => Promise.resolve(done),
  };
  for (const [name, make] of Object.entries(teardowns)) {
    it(`may return a ${name}, which ends with the connection`, async () => {
      let calls = 0;
      const phone = await phoneFor(() => make(() => calls++));
      expect(calls).to.equal(0);
      await phone.close();
      expect(calls).to.equal(1);
    });
  }

  it('that finishes starting after its client has left is still torn down', async () => {
    let finish;
    let calls = 0;
    const phone = await phoneFor(() => new Promise((resolve) => (finish = resolve)));
    await phone.close();
    finish(() => calls++);
    await turns();
    expect(calls).to.equal(1);
  });

  it('that subscribes after an await still hears what came with the introduction', async () => {
    let clicks;
    const server = await start(async (connection) => {
      await Promise.resolve();
      connection.show(button({ id: 'b' }));
      clicks = collect(connection.buttonClick$);
    });
    const client = await rawTau(server.tauPort, null);
    client.socket.write('ClientDeviceInfo;;1 1 phone 6\0ButtonClick;b;\0');
    await until(() => expect(clicks).to.deep.equal(['b']));
  });
});
