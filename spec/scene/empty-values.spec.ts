import { expect } from 'chai';
import { BehaviorSubject, of } from 'rxjs';
import {
  colorInput,
  form,
  numberInput,
  progress,
  slider,
  textInput,
  timeInput,
  toggle,
} from '../../lib';
import { browserClient } from '../support/clients';
import { showing } from '../support/phone';
import { start } from '../support/server';
import { turns, until } from '../support/wait';

for (const kind of ['browser', 'tau']) {
  const show = (content) => showing(content, { kind });

  describe(`a number that may be empty, on a ${kind} client`, () => {
    it('starts empty if it is optional, and gives null when it is cleared', async () => {
      const changes = [];
      const onChange = (value) => changes.push(value);
      const { phone, ui } = await show(numberInput({ id: 'n', optional: true, max: 9, onChange }));
      const enter = async (text) => {
        await phone.type('n', text);
        if (kind === 'tau') await phone.click('Set');
      };
      expect({ shown: phone.value('n'), held: ui.value('n').value }).to.eql({
        shown: '',
        held: null,
      });
      for (const text of ['0', '10', 'x', '', '2.5']) await enter(text);
      expect(changes).to.deep.equal([0, null, 2.5]);
      ui.value('n').next(null);
      await turns();
      expect(phone.value('n')).to.equal('');
      expect(await ui.read('n')).to.equal(null);
    });

    it('saves the 0 that is typed into a field that was null', async () => {
      const value$ = new BehaviorSubject({ n: null });
      const { phone } = await show(
        form({ value: value$ }, ({ n }) => numberInput({ id: 'n', value: n })),
      );
      await phone.type('n', '0');
      await phone.click('Save');
      expect(value$.value).to.deep.equal({ n: 0 });
    });

    it('is saved as null, where inputs that cannot be empty save what they show', async () => {
      const value$ = new BehaviorSubject({ n: null, on: null, level: 'high' });
      const { phone } = await show(
        form({ value: value$ }, (fields) => [
          numberInput({ value: fields.n, optional: true }),
          toggle({ value: fields.on }),
          slider({ value: fields.level }),
          colorInput({ value: fields.color }),
          toggle({ value: fields.hidden, visible: false }),
          textInput({ value: fields.name }),
        ]),
      );
      await phone.click('Save');
      expect(value$.value).to.deep.equal({ n: null, on: false, level: 0, color: '#000000' });
    });
  });
}

describe('a number that is null', () => {
  it('shows as empty, but only an optional field can be cleared', async () => {
    const value$ = new BehaviorSubject(null);
    const { phone, codes } = await showing(numberInput({ id: 'n', value: value$ }));
    expect(phone.value('n')).to.equal('');
    await phone.type('n', '5');
    await phone.send({ type: 'TextValueInfoAutoUpdate', id: 'n', value: '' });
    expect({ held: value$.value, codes: codes() }).to.eql({ held: 5, codes: ['refused-input'] });
  });

  it('is 0 to a client that has not asked for empty ones', async () => {
    const server = await start((c) => void c.show(numberInput({ id: 'n', value: of(null) })));
    const client = await browserClient(server.port);
    const { layout } = await until(() => client.ofType('LayoutUpdate')[0]);
    expect(layout.pages[0].root.value).to.equal(0);
  });
});

describe('values as programs write them', () => {
  it('include a time with seconds, or with one digit for the hour', async () => {
    const value$ = new BehaviorSubject('18:30');
    const { phone, codes } = await showing(timeInput({ id: 't', value: value$ }));
    for (const [given, shown] of [
      ['22:00:00', '22:00'],
      ['7:05', '07:05'],
      ['23:59:59.5', '23:59'],
      ['24:00:00', '23:59'],
    ]) {
      value$.next(given);
      await turns();
      expect(phone.value('t')).to.equal(shown);
    }
    expect(codes()).to.deep.equal(['bad-value']);
  });

  it('include progress that is all but done, which is not 100%', async () => {
    const text = async (value) =>
      (await showing(progress({ value }), { kind: 'tau' })).phone.text();
    expect(await text(0.996)).to.equal('99%');
    expect(await text(1)).to.equal('100%');
  });
});
