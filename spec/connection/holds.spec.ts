import { expect } from 'chai';
import { button, pad } from '../../lib';
import { virtualTime } from '../support/clock';
import { showing } from '../support/phone';
import { collect } from '../support/wait';

describe('holds', () => {
  it('last while the client repeats them, and end within a second of silence', async () => {
    const clock = virtualTime();
    const { phone, ui } = await showing(button({ id: 'b' }));
    const held = collect(ui.held('b'));
    const say = (phase) => phone.send({ type: 'Hold', id: 'b', phase });
    await say('down');
    for (let repeat = 0; repeat < 25; repeat++) {
      clock.tick(200);
      await say('still');
    }
    expect(held).to.deep.equal([false, true]);
    clock.tick(999);
    await say('still');
    await say('up');
    expect(held).to.deep.equal([false, true, false]);
  });

  it('centre a sprung pad within a second of silence', async () => {
    const clock = virtualTime();
    const { phone, ui } = await showing(pad({ id: 'p', spring: true }));
    await phone.send({ type: 'PointValueInfoAutoUpdate', id: 'p', value: { x: 1, y: 0 } });
    expect(ui.value('p').value).to.deep.equal({ x: 1, y: 0 });
    clock.tick(999);
    expect(ui.value('p').value).to.deep.equal({ x: 0, y: 0 });
  });

  it('centre a sprung pad on valueUpdate$ too, and at once when it is disabled', async () => {
    const { phone, ui, connection } = await showing(pad({ id: 'p', spring: true }));
    const updates = collect(connection.valueUpdate$);
    await phone.set('p', { x: 1, y: 0 });
    ui.enabled('p').next(false);
    expect([updates.map(({ value }) => value.x), ui.value('p').value.x]).to.deep.equal([[1, 0], 0]);
  });

  const endings = {
    'the button is disabled': ({ ui }) => ui.enabled('b').next(false),
    'the layout is replaced': ({ connection }) => connection.show(button({ id: 'b' })),
    'the connection ends': ({ connection }) => connection.close(),
  };
  for (const [name, act] of Object.entries(endings)) {
    it(`end when ${name}`, async () => {
      const shown = await showing(button({ id: 'b' }));
      const held = collect(shown.ui.held('b'));
      await shown.phone.hold('b');
      act(shown);
      await shown.phone.waitFor(() => expect(held).to.deep.equal([false, true, false]));
    });
  }

  it("are a moment long for a TAU client's click", async () => {
    const { phone, ui } = await showing(button({ id: 'b' }), { kind: 'tau' });
    const held = collect(ui.held('b'));
    await phone.click('b');
    expect(held).to.deep.equal([false, true, false]);
  });
});
