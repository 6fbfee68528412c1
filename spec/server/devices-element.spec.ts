import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { renderSVG } from 'uqr';
import { devices, label, stack } from '../../lib';
import { walk } from '../../lib/protocol/tree';
import { listName } from '../../lib/server/devices/keys';
import { connect } from '../../lib/testing';
import { answerTo, keyIn, listOf, ownStateFolder, pair } from '../support/devices';
import { cleanUp } from '../support/hooks';
import { KEY, start } from '../support/server';
import { until } from '../support/wait';

const pairing = { key: KEY, roles: ['guest'] };
const hello = (connection) => connection.show(label('Hello'));

async function look(element, options) {
  const phone = await connect((connection) => connection.show(element), options);
  cleanUp(() => phone.close());
  return phone;
}

function lastTextInput({ packets }) {
  let id;
  for (const { root } of packets.findLast(({ layout }) => layout).layout.pages)
    walk(root, (node) => node.kind === 'textInput' && (id = node.id));
  return id;
}

describe('the element devices', () => {
  let home, server, guest;
  beforeEach(async () => {
    home = ownStateFolder();
    server = await start(hello, { pairing });
    guest = await pair(server, 'a', { key: keyIn(server.urlFor('guest')), agent: 'Android' });
  });

  for (const kind of ['browser', 'tau'])
    it(`renames and revokes, on a ${kind} client`, async () => {
      const phone = await look(devices(server), { kind });
      expect(phone.text()).to.include('Android').and.include('guest · online');
      await phone.click('Rename');
      // On TAU, a field's caption is a label of its own.
      const field = kind === 'tau' ? lastTextInput(phone) : 'Name';
      await phone.type(field, ' ');
      await phone.click('Save');
      expect(phone.text()).to.include('Enter a name');
      await phone.type(field, 'Hall');
      await phone.click('Save');
      await phone.waitFor(() => phone.text().includes('Hall\n') && !phone.text().includes('Save'), {
        timeoutMs: 9000,
      });
      await phone.click('Revoke');
      expect(phone.question ?? phone.text()).to.include('Revoke Hall?');
      await phone.answer(true);
      await until(() => guest.bye);
      expect(listOf(server)).to.deep.equal([]);
      expect(phone.errors).to.deep.equal([]);
    });

  it("marks this device, and tells when another was last seen, in the phone's time", async () => {
    guest.ws.close(1000);
    await until(() => !listOf(server)[0].isOnline);
    const own = await look(devices(server), { identity: { id: guest.id } });
    expect(own.text()).to.include('this device');
    const [language, timeZone] = ['de', 'Asia/Tokyo'];
    const other = await look(devices(server), { language, timeZone });
    const time = new Date(listOf(server)[0].lastSeen).toLocaleTimeString(language, {
      timeZone,
      timeStyle: 'short',
    });
    expect(other.text()).to.include('last seen').and.include(time);
  });

  it('shows an invitation, as a QR code and as text', async () => {
    const phone = await look(devices(server));
    await phone.click('Invite as guest');
    const [url] = /http\S+/.exec(phone.text());
    const picture = Buffer.from(phone.picture('The invitation as a QR code').data).toString();
    expect(picture).to.include(/ d="[^"]+/.exec(renderSVG(url, { border: 2 }))[0]);
    expect(await answerTo(server, 'b', { key: keyIn(url) })).to.include({ role: 'guest' });
  });

  it('says so if a revocation cannot be stored', async () => {
    mkdirSync(join(home, `${listName(KEY)}.json.draft`));
    const phone = await look(devices(server));
    await phone.click('Revoke');
    await phone.answer(true);
    await until(() => phone.text().includes('could not be saved'));
  });

  it('sends another role nothing, even where an owner is shown the same element', async () => {
    const shared = stack(devices(server));
    const [owner, other] = [await look(shared), await look(shared, { role: 'guest' })];
    expect(owner.text()).to.include('Android');
    expect(JSON.stringify(other.packets)).not.to.match(/Android|button/);
  });

  it('only lists and renames while pairing is off, and needs a server', async () => {
    const open = await start(hello);
    await pair(open, 'a', {});
    expect((await look(devices(open))).text())
      .to.include('Rename')
      .and.not.match(/Revoke|Invite/);
    expect(() => devices(Promise.resolve(open))).to.throw(/serve.*Promise/);
  });
});
