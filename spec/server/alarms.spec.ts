import { expect } from 'chai';
import { BehaviorSubject, of, Subject } from 'rxjs';
import { label, layout, page } from '../../lib';
import { browserClient, DEVICE, rawBrowser, tauClient } from '../support/clients';
import { start } from '../support/server';
import { collect, until } from '../support/wait';

const app = (connection) => connection.show(layout(page('a', label('A')), page('b', label('B'))));
const device = { ...DEVICE, features: ['alarms'] };

async function setUp(options?, alarmOptions?) {
  const server = await start(app, options);
  const [events, note$] = [collect(server.alarm$), new BehaviorSubject(null)];
  const subscription = server.alarm('Heat', note$, alarmOptions);
  async function join(role = 'owner') {
    const key = new URLSearchParams(new URL(server.urlFor(role)).hash.slice(1)).get('key');
    const client = await browserClient(server.port, { device, ...(key && { key }) });
    const shown = () => client.ofType('Alarms').at(-1)?.alarms;
    const notes = () => shown().map(({ note, cleared }) => (cleared ? `(${note})` : note));
    return Object.assign(client, {
      shown,
      shows: (...wanted) => until(() => expect(notes()).to.deep.equal(wanted)),
      acknowledge: (id = shown()[0].id) => client.send({ type: 'Acknowledge', id }),
      async roundTrip() {
        const answers = server.errors.length;
        client.send({ type: 'ButtonClick', id: 'none' });
        await until(() => server.errors.length > answers);
      },
    });
  }
  return { server, events, note$, join, subscription, kinds: () => events.map(({ kind }) => kind) };
}

describe('An alarm', () => {
  it('is raised with no phone, shown to those that come, and acknowledged for all by one', async () => {
    const { server, note$, join, events, kinds } = await setUp({}, { goTo: ['kiln', 2] });
    note$.next('1290 °C');
    note$.next('1295 °C');
    const [first, second] = [await join(), await join()];
    await second.shows('1295 °C');
    expect(second.shown()[0]).to.include({ name: 'Heat', address: '#/kiln/2' });
    await first.shows('1295 °C');
    first.acknowledge();
    await second.shows();
    note$.next('1299 °C');
    note$.next(false);
    expect(kinds()).to.deep.equal(['raised', 'acknowledged', 'cleared']);
    expect(events[1]).to.deep.include({
      name: 'Heat',
      role: 'owner',
      identity: server.connections[0].identity,
    });
    expect(events[1].connection).to.equal(server.connections[0]);
    expect(JSON.parse(JSON.stringify(events[1]))).not.to.have.property('connection');
    await server.close();
    expect(events.done).to.equal(true);
    expect(note$.observed).to.equal(false);
  });

  it('stays until it is acknowledged, although it has cleared', async () => {
    const { note$, join, kinds } = await setUp();
    for (const note of ['Hot', '']) note$.next(note);
    const phone = await join();
    await phone.shows('(Hot)');
    phone.acknowledge();
    await phone.shows();
    expect(kinds()).to.deep.equal(['raised', 'cleared', 'acknowledged']);
  });

  it('is not acknowledged by a tap that was meant for its last raising', async () => {
    const { note$, join, kinds } = await setUp();
    note$.next('First');
    const [quick, slow] = [await join(), await join()];
    const [{ id }] = await until(slow.shown);
    quick.acknowledge(id);
    await quick.shows();
    for (const note of [null, 'Second']) note$.next(note);
    slow.acknowledge(id);
    await slow.roundTrip();
    await slow.shows('Second');
    expect(kinds()).to.deep.equal(['raised', 'acknowledged', 'cleared', 'raised']);
  });

  it('is for owners and the roles that it names', async () => {
    const pairing = { roles: ['staff', 'guest'] };
    const { note$, join, events } = await setUp({ pairing }, { roles: ['staff'] });
    note$.next('Hot');
    const [owner, staff, guest] = [await join(), await join('staff'), await join('guest')];
    await owner.shows('Hot');
    guest.acknowledge(owner.shown()[0].id);
    await guest.roundTrip();
    expect(guest.shown()).to.equal(undefined);
    expect(events).to.have.length(1);
    await staff.shows('Hot');
    staff.acknowledge();
    await owner.shows();
    expect(events[1].role).to.equal('staff');
  });

  it('costs a phone that is away one packet, however often it changes', async () => {
    const { server, note$, join } = await setUp();
    const phone = await join();
    const online = collect(server.connections[0].online$);
    phone.ws.terminate();
    await until(() => online.includes(false));
    for (let count = 1; count <= 50; count++)
      await new Promise(setImmediate, note$.next(`${count}`));
    const back = await rawBrowser(server.port, { device, token: phone.welcome.token });
    await until(() => back.ofType('Alarms').at(-1)?.alarms[0]?.note === '50');
    expect(back.ofType('Alarms').length).to.be.below(4);
  });

  it('is a label and a button for TAU, which move nothing, and a toast for an older browser', async () => {
    const { server, note$, kinds } = await setUp();
    const [tau, older] = [await tauClient(server.tauPort), await browserClient(server.port)];
    note$.next('Hot');
    await until(() => expect(tau.note('#alarm-1')).to.equal('ALARM Heat: Hot'));
    await until(() => expect(older.ofType('Toast')[0].note).to.equal('Heat: Hot'));
    tau.click('#alarm-1/acknowledge');
    await until(() => expect(tau.note('#alarm-0')).to.equal('No alarms'));
    expect(kinds()).to.deep.equal(['raised', 'acknowledged']);
    expect(tau.ofType('LayoutUpdate')).to.have.length(1);
    expect(older.ofType('Alarms')).to.deep.equal([]);
    expect(server.errors).to.deep.equal([]);
  });

  it('reaches a TAU client that was there before it was added', async () => {
    const server = await start(app);
    const tau = await tauClient(server.tauPort);
    server.alarm('Door', of('Open'));
    await until(() => expect(tau.text()).to.include('ALARM Door: Open'));
  });

  it('keeps its state through a wrong value and a failure, and goes when it is unsubscribed', async () => {
    const { server, note$, join, subscription, kinds } = await setUp();
    const phone = await join();
    note$.next('Hot');
    note$.next(0);
    note$.error(new Error('unplugged'));
    await phone.shows('Hot');
    expect(server.codes()).to.deep.equal(['bad-value', 'binding-failed']);
    subscription.unsubscribe();
    await phone.shows();
    expect(kinds()).to.deep.equal(['raised', 'cleared']);
    server.alarm('Heat', of('Again'));
    await phone.shows('Again');
  });

  it('refuses wrong arguments', async () => {
    const { server } = await setUp();
    const note$ = new Subject();
    expect(() => server.alarm('Heat', note$)).to.throw('another alarm');
    expect(() => server.alarm('', note$)).to.throw('the name must be');
    expect(() => server.alarm('A', 'Hot')).to.throw('must be an Observable');
    expect(() => server.alarm('A', note$, { role: 'x' })).to.throw('no option "role"');
    expect(() => server.alarm('A', note$, { roles: ['staf'] })).to.throw('no role "staf"');
  });
});
