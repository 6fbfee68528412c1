import { expect } from 'chai';
import { button, label, stack } from '../../lib';
import { connect } from '../../lib/testing';
import { virtualTime } from '../support/clock';

const OPENERS = {
  dialog: (connection) => connection.dialog({}, () => label('Name')),
  question: (connection) => connection.confirm('Sure?'),
  'dialog that it does not wait for': (connection) =>
    void connection.dialog({}, () => label('Name')),
  'dialog after a wait': async (connection) => {
    await Promise.resolve();
    await connection.dialog({}, () => label('Name'));
  },
};

describe('a second tap that was made before the first was answered', () => {
  const tap = (phone, id) => phone.send({ type: 'ButtonClick', id });

  for (const [name, open] of Object.entries(OPENERS))
    it(`does nothing on a button that has opened a ${name}`, async () => {
      const clicks = [];
      const phone = await connect((connection) => {
        const onClick = () => (clicks.push('rename'), open(connection));
        const stop = button({ id: 'stop', onClick: () => clicks.push('stop') });
        connection.show(stack(button({ id: 'rename', onClick }), stop));
      });
      for (const id of ['rename', 'rename', 'stop']) await tap(phone, id);
      expect(clicks).to.deep.equal(['rename', 'stop']);
      await (name === 'question' ? phone.answer(false) : phone.dismiss());
      await phone.click('rename');
      expect(clicks).to.deep.equal(['rename', 'stop', 'rename']);
      expect(phone.errors).to.deep.equal([]);
    });

  it('does nothing on an exclusive button whose handler is slow to open its dialog', async () => {
    const clock = virtualTime();
    const phone = await connect((connection) => {
      async function onClick() {
        await new Promise((resolve) => setTimeout(resolve, 500));
        await connection.dialog({ title: 'Rename' }, () => label('Name'));
      }
      connection.show(button({ id: 'rename', exclusive: true, onClick }));
    });
    for (const id of ['rename', 'rename']) await tap(phone, id);
    await clock.tickAsync(500);
    await phone.waitFor(() => phone.dialog === 'Rename');
    await phone.dismiss();
    expect(phone.dialog).to.equal(undefined);
  });

  it('counts if the program has opened a dialog by itself', async () => {
    let count = 0;
    const phone = await connect((connection) =>
      connection.show(button({ id: 'more', onClick: () => count++ })),
    );
    await tap(phone, 'more');
    void phone.connection.dialog({}, () => label('News'));
    await tap(phone, 'more');
    expect(count).to.equal(2);
  });
});
