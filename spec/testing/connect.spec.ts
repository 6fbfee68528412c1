import { expect } from 'chai';
import FakeTimers from '@sinonjs/fake-timers';
import { interval, map, of, timer } from 'rxjs';
import * as tau from '../../lib';
import { connect } from '../../lib/testing';
import { cleanUp } from '../support/hooks';
import { phoneFor, showing } from '../support/phone';
import { collect, rejection, turns } from '../support/wait';

const { button, column, label, layout, page } = tau;

describe('the test client', () => {
  it('refuses what a user could not do, and says why', async () => {
    const first = column(
      button({ id: 'off', enabled: false }),
      tau.slider({ id: 's' }),
      tau.numberInput({ id: 'n' }),
      button({ id: 'send', reports: ['n'] }),
    );
    const { phone } = await showing(layout(page('a', first), page('b', button({ id: 'far' }))));
    await phone.type('n', '-');
    const attempts = [
      [() => phone.click('off'), /disabled/],
      [() => phone.click('far'), /another page/],
      [() => phone.click('s'), /it is a slider/],
      [() => phone.click('nope'), /The ids are "off"/],
      [() => phone.click('send'), /"n", which says "Enter a number"/],
      [() => phone.set('s', 500), /cannot hold 500/],
      [() => phone.answer(true), /No question/],
      [() => phone.sense('gyroscope', { x: 0, y: 0, z: 0 }), /not started/],
      [() => phone.close().then(() => phone.goTo('b')), /has ended/],
    ];
    for (const [attempt, message] of attempts)
      expect((await rejection(attempt())).message).to.match(message);
  });

  it("has the role that it is given, or else the owner's", async () => {
    const app = (connection) => connection.show(label(connection.role));
    const phones = [await connect(app, { role: 'guest' }), await connect(app)];
    for (const phone of phones) cleanUp(() => phone.close());
    expect(phones.map((phone) => phone.text())).to.deep.equal(['guest', 'owner']);
  });

  it('rejects when the app fails', async () => {
    const error = await rejection(connect((connection) => connection.show(label({ id: 'a;' }))));
    expect(error).to.include({ code: 'app-failed' });
  });

  it('names the mistake of returning an element, or of showing two', async () => {
    expect((await rejection(connect(() => label('')))).message).to.include('connection.show');
    expect((await rejection(connect((c) => c.show(label(''), label(''))))).message).to.include(
      'more than one',
    );
  });

  it('reads every kind of output', async () => {
    const { phone, connection } = await showing(
      column(
        tau.readout({ note: 'Heat', value: 1.234, unit: 'kW', tone: 'danger' }),
        tau.log({ id: 'log', lines: of('a', 'b', 'c'), keep: 2 }),
        tau.chart({ id: 'c', series: { Load: of(1, 2) } }),
      ),
    );
    connection.toast('Saved');
    expect(await connection.notify('Done')).to.equal(true);
    expect([
      phone.value('Heat'),
      phone.prop('Heat', 'tone'),
      phone.lines('log'),
      phone.series('c'),
      phone.toasts,
    ]).to.deep.equal([1.234, 'danger', ['b', 'c'], { Load: [1, 2] }, ['Saved']]);
    expect(phone.text()).to.equal('Heat\n1.23 kW\nb\nc\nLoad');
  });

  it('gives readings, and holds a sprung pad until it is released', async () => {
    const { phone, ui, connection } = await showing(tau.pad({ id: 'p', spring: true }));
    const [points, readings] = [collect(ui.value('p')), collect(connection.sensor('orientation'))];
    await phone.set('p', { x: 1, y: 0.5 });
    await phone.release('p');
    await phone.sense('orientation', { gamma: 3, beta: 2, alpha: 1 });
    expect(points.map(({ x }) => x)).to.deep.equal([0, 1, 0]);
    expect(readings[0]).to.include({ alpha: 1, beta: 2, gamma: 3 });
  });

  it('waits for a change, and shows the screen if none comes', async () => {
    const phone = await phoneFor((connection) =>
      connection.show(label(timer(20).pipe(map(() => 'ready')))),
    );
    await phone.waitFor(() => expect(phone.text()).to.equal('ready'));
    const error = await rejection(phone.waitFor(() => false, { timeoutMs: 5 }));
    expect(error.message).to.match(/still false after 5 ms. The screen shows:\n {2}ready/);
  });

  it('works while every timer is faked', async () => {
    const clock = FakeTimers.install({ toNotFake: ['nextTick', 'queueMicrotask'] });
    cleanUp(() => clock.uninstall());
    const phone = await phoneFor((connection) => connection.show(label(interval(60_000))));
    clock.tick(180_000);
    await turns();
    expect(phone.text()).to.equal('2');
  });
});
