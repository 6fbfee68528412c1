import { expect } from 'chai';
import { label } from '../../lib';
import { showing } from '../support/phone';
import { turns } from '../support/wait';

describe('questions', () => {
  for (const kind of ['browser', 'tau']) {
    it(`are answered in turn by a ${kind} client, which then has the latest layout`, async () => {
      const { phone, ui, connection } = await showing(label({ id: 'l' }), { kind });
      const answers = Promise.all([connection.confirm('First?'), connection.confirm('Second?')]);
      ui.note('l').next('changed meanwhile');
      await turns();
      expect(phone.question ?? phone.text()).to.include('First?');
      await phone.answer(true);
      await phone.answer(false);
      expect([await answers, phone.text()]).to.deep.equal([[true, false], 'changed meanwhile']);
    });

    it(`resolve with false when a ${kind} client leaves`, async () => {
      const { phone, connection } = await showing(label(''), { kind });
      const before = connection.confirm('Sure?');
      await phone.close();
      expect([await before, await connection.confirm('Still?')]).to.deep.equal([false, false]);
    });
  }

  it('leave a TAU client alone with what it cannot do', async () => {
    const { connection, sent, codes } = await showing(label(''), { kind: 'tau' });
    connection.toast('x');
    connection.vibrate();
    connection.keepAwake();
    expect(await connection.notify('x')).to.equal(false);
    await turns();
    expect([sent(), codes(), Object.values(connection.device.can)]).to.deep.equal([
      [],
      [],
      [false, false, false, false],
    ]);
  });
});
