import { expect } from 'chai';
import { label } from '../../lib';
import { browserClient, CARRIERS, rawBrowser, tauClient } from '../support/clients';
import { CODE, KEY, start } from '../support/server';
import { collect, rejection, until } from '../support/wait';

const app = (connection) => connection.show(label(connection.role));
const withRoles = (roles = ['guest', 'wall'], key = KEY) =>
  start(app, { pairing: { key, code: CODE, roles } });
const keyOf = (server, role) => new URL(server.urlFor(role)).hash.replace('#key=', '');

describe('roles', () => {
  it("have keys that follow from the owner's and the role's name, and never change", async () => {
    const [server, other] = [await withRoles(), await withRoles(['guest'], `${KEY}-2`)];
    const keys = [keyOf(server, 'guest'), keyOf(server, 'wall'), keyOf(other, 'guest')];
    expect(keys[0]).to.equal('iWyjTF2pvVlrZJNi-KpHTQ');
    expect(new Set([...keys, KEY]).size).to.equal(4);
    expect(server.urlFor('owner')).to.equal(server.url);
  });

  it('are the owner for the main key, the code, a TAU client and no pairing', async () => {
    const server = await withRoles();
    const tau = await tauClient(server.tauPort);
    tau.send({ type: 'TextValueInfoAutoUpdate', id: 'pairing-code', value: CODE });
    tau.click('pairing-submit');
    const clients = [
      tau,
      await browserClient(server.port, { key: KEY }),
      await browserClient(server.port, { code: CODE }),
      await browserClient((await start(app)).port, { key: keyOf(server, 'guest') }),
    ];
    await until(() => clients.every((client) => client.text() === 'owner'));
  });

  it('no longer pair once they are not listed', async () => {
    const key = keyOf(await withRoles(), 'wall');
    const client = await rawBrowser((await withRoles(['guest'])).port, { key });
    await until(() => client.bye?.next === 'pair');
  });

  it('are named in the error when they are unknown or ill-formed', async () => {
    for (const server of [await withRoles(), await start(app)])
      expect(() => server.urlFor('gest')).to.throw(/"gest".*pairing\.roles/);
    for (const roles of ['guest', ['owner'], [''], [1]])
      expect((await rejection(withRoles(roles))).message).to.include('pairing.roles');
  });

  for (const [carrier, options] of Object.entries(CARRIERS))
    describe(`over ${carrier}`, () => {
      it("never get the owner's key by sending a code that is not the right one", async () => {
        const server = await withRoles();
        const key = keyOf(server, 'guest');
        for (const code of ['', '000000']) {
          const client = await rawBrowser(server.port, { key, code }, options);
          await until(() => client.bye?.message === 'That is not the code.');
          expect(client.welcome).to.equal(undefined);
        }
        const { welcome } = await browserClient(server.port, { key }, options);
        expect(welcome).to.include({ role: 'guest' }).and.not.have.property('key');
      });

      it("resume as themselves, and never into another role's connection", async () => {
        const server = await withRoles();
        const key = keyOf(server, 'guest');
        const join = (hello) => browserClient(server.port, hello, options);
        const [owner, guest] = [await join({ key: KEY }), await join({ key })];
        const online = collect(server.connections[0].online$);
        const { token } = owner.welcome;
        for (const hello of [{ token }, { token, frame: owner.frame }])
          expect((await join({ key, ...hello })).text()).to.equal('guest');
        const hello = { key, token, frame: owner.frame, takeOver: true };
        const taker = await rawBrowser(server.port, hello, options);
        await until(() => taker.bye);
        expect([taker.welcome, online]).to.deep.equal([undefined, [true]]);

        expect((await join({ key: KEY, token: guest.welcome.token })).text()).to.equal('owner');
        const { length } = server.connections;
        expect((await join({ key, token: guest.welcome.token })).text()).to.equal('guest');
        expect(server.connections).to.have.length(length);
      });
    });
});
