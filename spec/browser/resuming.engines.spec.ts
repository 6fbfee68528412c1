import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, label, stack, textInput } from '../../lib';
import {
  boxesOf,
  byId,
  eventually,
  expectToFit,
  inEachEngine,
  offline,
  online,
  openIn,
  valueIn,
} from '../support/engines';
import { collect } from '../support/wait';

/** What browsers themselves log of a connection that fails. */
const NETWORK_FAULT = /Failed to load resource/;

inEachEngine('resuming', (engine) => {
  async function open(options?) {
    const [note, text] = [new BehaviorSubject('before'), new BehaviorSubject('')];
    const panel = stack(
      label(note),
      textInput({ id: 'text', value: text }),
      button({ id: 'go', note: 'Go' }),
    );
    const opened = await openIn(engine, (connection) => connection.show(panel), options);
    return { ...opened, note, text, clicks: collect(opened.server.connections[0].buttonClick$) };
  }

  it('says that it is offline, takes no click, and comes back to what changed', async () => {
    const { tab, proxy, server, note, text, clicks } = await open({
      width: 320,
      allow: NETWORK_FAULT,
    });
    proxy.isDown = true;
    proxy.cut();
    await offline(tab);
    await tab.waitForText('Offline');
    await expectToFit(tab);
    const [{ left, top }] = await boxesOf(tab, 'go');
    await tab.move(Math.round(left + 30), Math.round(top + 20));
    await tab.down();
    await tab.up();
    note.next('after');
    proxy.isDown = false;
    await tab.waitForText('after');
    await online(tab);
    await tab.click(byId('text', 'input'));
    await tab.type('ok');
    await eventually(() => text.value, 'ok');
    expect([clicks, server.connections.length]).to.deep.equal([[], 1]);
  });

  it('sends again the typing that a broken link lost', async () => {
    const { tab, proxy, text } = await open({ allow: NETWORK_FAULT });
    await tab.click(byId('text', 'input'));
    proxy.stall();
    await tab.type('lost');
    expect(text.value).to.equal('');
    proxy.cut();
    await eventually(() => text.value, 'lost');
  });

  it('continues the same connection after a reload', async () => {
    const { tab, server, text, clicks } = await open({ allow: NETWORK_FAULT });
    text.next('kept');
    await tab.reload();
    await online(tab);
    await tab.click(byId('go', 'button'));
    await eventually(() => clicks, ['go']);
    expect(await valueIn(tab, byId('text', 'input'))).to.equal('kept');
    expect(server.connections).to.have.length(1);
  });
});
