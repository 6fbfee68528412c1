import { expect } from 'chai';
import { form, label } from '../../lib';
import { expectToFit, inEachEngine, openIn } from '../support/engines';

inEachEngine('dialogs', (engine) => {
  async function open() {
    const { tab, server } = await openIn(engine, (c) => c.show(label('Beneath')), { width: 320 });
    return { tab, connection: server.connections[0] };
  }

  it('ask a question, which is answered by a click or refused by Escape', async () => {
    const { tab, connection } = await open();
    const words = { yes: 'Delete everything', no: 'Keep the recordings' };
    const first = connection.confirm('Delete all 212 recordings permanently?', words);
    await tab.waitForText('212 recordings', 'dialog');
    await expectToFit(tab);
    await tab.waitFor('.veil');
    await tab.click('dialog button', { text: words.yes });
    expect(await first).to.equal(true);

    const second = connection.confirm('And the backups?');
    await tab.waitForText('backups', 'dialog');
    await tab.press('Escape');
    expect(await second).to.equal(false);
  });

  it('show a form that gives its result, or nothing after Escape', async () => {
    const { tab, connection } = await open();
    const rename = () =>
      connection.dialog({ title: 'Rename the recording' }, (close) =>
        form({ value: { name: 'Take' }, onSubmit: ({ name }) => close(name) }),
      );
    const first = rename();
    await tab.waitFor('.veil');
    await tab.click('dialog input');
    await expectToFit(tab);
    await tab.press('End');
    await tab.type(' 2');
    await tab.press('Enter');
    expect(await first).to.equal('Take 2');

    await tab.waitFor('body:not(:has(dialog[open]))');
    const second = rename();
    await tab.waitFor('dialog[open] input');
    await tab.press('Escape');
    expect(await second).to.equal(undefined);
  });

  it('include toasts, which wrap', async () => {
    const { tab, connection } = await open();
    connection.toast('The configuration was saved, and the controller is restarting');
    await tab.waitForText('restarting');
    await expectToFit(tab);
  });
});
