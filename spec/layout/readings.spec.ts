import { expect } from 'chai';
import { Subject } from 'rxjs';
import { gauge, label, progress, readout, stack } from '../../lib';
import { showing } from '../support/phone';
import { turns } from '../support/wait';

describe('An output', () => {
  for (const none of [NaN, Infinity, -Infinity, null, undefined]) {
    it(`takes ${none} as no reading, and as no error`, async () => {
      const n$ = new Subject();
      const content = stack(
        readout({ id: 'r', note: 'Heat', value: n$, unit: 'kW' }),
        gauge({ id: 'g', note: 'Tank', value: n$, unit: 'l' }),
        progress({ id: 'p', note: 'Done', value: n$, max: 43 }),
      );
      const [browser, tau] = [await showing(content), await showing(content, { kind: 'tau' })];
      const values = () => ['r', 'g', 'p'].map((id) => browser.phone.value(id));
      n$.next(21.5);
      await turns();
      expect(values()).to.deep.equal([21.5, 21.5, 21.5]);
      expect(tau.phone.text()).to.equal('Heat: 21.5 kW\nTank: 21.5 l\nDone: 50%');
      n$.next(none);
      await turns();
      expect(values()).to.deep.equal([undefined, undefined, undefined]);
      expect(tau.phone.text()).to.equal('Heat: –\nTank: –\nDone: …');
      expect([...browser.codes(), ...tau.codes()]).to.deep.equal([]);
    });
  }

  it('does so for constants, notes and totals too, and prints no negative zero', async () => {
    const content = stack(
      readout({ value: NaN }),
      label(NaN),
      progress({ value: 5, max: NaN }),
      readout({ value: -0.3, digits: 0 }),
      gauge({ value: -0.04, digits: 1 }),
    );
    const { phone, codes } = await showing(content, { kind: 'tau' });
    expect([phone.text(), codes()]).to.deep.equal(['–\n–\n…\n0\n0.0', []]);
  });

  it('still reports a value of the wrong type', async () => {
    const n$ = new Subject();
    const { phone } = await showing(gauge({ note: 'Tank', value: n$ }));
    n$.next('12');
    expect(phone.errors.map(({ message }) => message).join()).to.match(/Tank.*must be a number/);
  });

  it('refuses bounds and line counts that make no sense', () => {
    expect(() => gauge({ min: 100 })).to.throw(/min is 100 and max is 100/);
    expect(() => label({ note: 'x', lines: 0 })).to.throw(/lines must be a whole number/);
  });
});
