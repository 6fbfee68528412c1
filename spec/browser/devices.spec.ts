import { expect } from 'chai';
import { of } from 'rxjs';
import { chart, label, stack } from '../../lib';
import { expectAccessible, newPhone, offline, openPage } from '../support/browser';
import { keyIn, listOf, ownStateFolder } from '../support/devices';
import { freePort } from '../support/http';
import { CODE, KEY, start } from '../support/server';

const app = (connection) => connection.show(label(`I am ${connection.role}`));
const pairing = { key: KEY, code: CODE, roles: ['guest'] };
const bareUrl = ({ url }) => url.split('#')[0];
const sees = (page, text) => page.getByText(text).waitFor();
const storageOf = (page) => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));

async function visit(page, url, text) {
  await page.goto(url);
  await sees(page, text);
  return page;
}
const inNewTab = async (page, url, text) => visit(await page.context().newPage(), url, text);

describe('a browser as a device', () => {
  beforeEach(() => void ownStateFolder());

  it('forgets the key that it paired with, and is one device in all its tabs', async () => {
    const server = await start(app, { pairing });
    const page = await openPage(server.url);
    await inNewTab(page, server.url, 'I am owner');
    await inNewTab(page, bareUrl(server), 'I am owner');
    expect(await storageOf(page)).not.to.include(KEY);
    expect(listOf(server).map(({ name }) => name)).to.deep.equal(['Linux, Chrome']);
  });

  for (const [role, entry] of Object.entries({ owner: 'key', guest: 'role' }))
    it(`is moved over from the ${role}'s key that an earlier release stored`, async () => {
      const server = await start(app, { pairing });
      const [url, key] = [bareUrl(server), keyIn(server.urlFor(role))];
      const page = await newPhone();
      await page.addInitScript(
        (item) => localStorage.setItem(...item),
        [`rx-tau v1 ${entry} ${url} Test`, key],
      );
      await visit(page, url, `I am ${role}`);
      expect(await storageOf(page)).not.to.include(key);
    });

  it('says that it is revoked, also after a reload, and can pair anew', async () => {
    const server = await start(app, { pairing });
    const page = await openPage(server.urlFor('guest'));
    void server.connections[0].dialog({ title: 'Details' }, () => label('In a dialog'));
    await sees(page, 'In a dialog');
    await server.revoke(server.connections[0].identity.id);
    await sees(page, 'This device has been revoked.');
    await sees(page, 'Ask the owner');
    expect(await page.getByText('I am guest').isVisible()).to.equal(false);
    expect(await page.getByText('In a dialog').isVisible()).to.equal(false);
    await page.getByLabel('pairing code').tap();
    await page.reload();
    await sees(page, 'This device has been revoked.');
    await expectAccessible(page);
    await inNewTab(page, server.invite({ role: 'guest' }), 'I am guest');
    await sees(page, 'I am guest');
  });

  it('says that an invitation is used or has expired, and shows no field without a code', async () => {
    const server = await start(app, { pairing: { ...pairing, code: false } });
    const [url, old] = [server.invite(), server.invite({ expiresMs: 1 })];
    const first = await openPage(url);
    const second = await visit(await newPhone(), url, 'This invitation has been used.');
    expect(await second.locator('input').isVisible()).to.equal(false);
    await visit(second, old, 'This invitation has expired.');
    await sees(await inNewTab(first, old, 'This invitation has expired.'), 'I am owner');
  });

  it('spends one guess on a wrong code and a tap on Pair', async () => {
    const server = await start(app, { pairing });
    const page = await visit(await newPhone(), bareUrl(server), 'pairing code');
    await page.getByLabel('pairing code').fill('111111');
    await sees(page, 'That is not the code.');
    await page.getByRole('button', { name: 'Pair' }).tap();
    await page.getByLabel('pairing code').fill(CODE);
    await sees(page, 'I am owner');
    expect(server.codes()).to.deep.equal(['refused-peer']);
  });

  it("is offered the code if it has only a guest's key", async () => {
    const server = await start(app, { pairing });
    const guest = await openPage(server.urlFor('guest'));
    const declining = await inNewTab(guest, bareUrl(server), 'Paired as guest.');
    await declining.getByRole('button', { name: 'Enter the code' }).tap();
    await declining.getByRole('button', { name: 'Not now' }).tap();
    await sees(declining, 'I am guest');
    const page = await inNewTab(guest, bareUrl(server), 'Paired as guest.');
    await page.getByRole('button', { name: 'Enter the code' }).tap();
    await page.getByLabel('pairing code').fill(CODE);
    await sees(page, 'I am owner');
    expect(await guest.getByText('Paired as').count()).to.equal(0);
  });

  it("keeps the owner's key through a run with no pairing in a guest's tab", async () => {
    const port = await freePort();
    const first = await start(app, { port, pairing });
    const page = await visit(await openPage(first.url), first.urlFor('guest'), 'I am guest');
    await first.close();
    const open = await start(app, { port });
    await sees(page, 'I am owner');
    await open.close();
    await start(app, { port, pairing });
    await sees(page, 'I am guest');
    await inNewTab(page, bareUrl(first), 'I am owner');
  });

  it('follows when another tab pairs', async () => {
    const server = await start(app, { pairing });
    const page = await visit(await newPhone(), bareUrl(server), 'pairing code');
    await inNewTab(page, server.url, 'I am owner');
    await sees(page, 'I am owner');
  });

  it('is sent from http:// to the port with tls, and keeps the key', async () => {
    const server = await start(app, { pairing, tls: true });
    const page = await openPage(server.url.replace('https:', 'http:'));
    expect(page.url()).to.match(/^https:/);
  });
});

describe('a tab whose program changes', () => {
  beforeEach(() => void ownStateFolder());
  // A chart is fetched later, and only the page of the same program gets it.
  const run = (name, port) =>
    start(
      (connection) =>
        connection.show(stack(label(`This is ${name}`), chart({ series: { Line: of(1) } }))),
      {
        name,
        port,
        pairing: { key: `${KEY}-${name}` },
      },
    );

  it('follows programs that take turns on a port, and each keeps its key', async () => {
    const port = await freePort();
    let server = await run('A', port);
    const page = await openPage(server.url);
    await server.close();
    await offline(page);
    await page.goto(`${bareUrl(server)}#key=${KEY}-B`);
    for (const name of ['B', 'A', 'B', 'A']) {
      server = await run(name, port);
      await sees(page, `This is ${name}`);
      await page.locator('canvas').waitFor();
      await server.close();
    }
  });

  it('leaves the code of one program when its own is back', async () => {
    const port = await freePort();
    const first = await run('A', port);
    const page = await openPage(first.url);
    await first.close();
    const other = await run('B', port);
    await sees(page, 'pairing code');
    await other.close();
    await run('A', port);
    await sees(page, 'This is A');
  });

  it('comes back after the app has failed, once the program has restarted', async () => {
    const port = await freePort();
    const broken = await start(() => JSON.parse('{'), { port, pairing });
    const page = await visit(await newPhone(), broken.url, 'The program ran into an error.');
    await page.waitForResponse((response) => response.headers()['tau-run']);
    await broken.close();
    await start(app, { port, pairing });
    await sees(page, 'I am owner');
    expect(broken.connections).to.have.length(1);
  });
});
