import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { button } from '../../lib';
import { createPairing } from '../../lib/server/pairing';
import { browserClient, DEVICE, rawBrowser, tauClient } from '../support/clients';
import { virtualTime } from '../support/clock';
import { captureStderr } from '../support/devices';
import { cleanUp, tempFolder } from '../support/hooks';
import { CODE, KEY, start } from '../support/server';
import { until } from '../support/wait';

const secret = (connection) => connection.show(button({ id: 'b', note: 'secret' }));
const paired = () => start(secret, { pairing: { key: KEY, code: CODE } });

function enterCode(client, value) {
  const { id, reports } = [...client.screen.nodes.values()]
    .flat()
    .find(({ kind }) => kind === 'button');
  client.send({ type: 'TextValueInfoAutoUpdate', id: reports[0], value });
  client.click(id);
}

describe('pairing', () => {
  it('gives a socket without the key no state, and lets it trigger nothing', async () => {
    const server = await paired();
    const { welcome } = await browserClient(server.port, { key: KEY });
    for (const hello of [
      {},
      { key: 'wrong' },
      { key: '' },
      { code: '000000' },
      { token: welcome.token },
      null,
    ]) {
      const client = await rawBrowser(server.port, hello);
      client.click('b');
      client.send({ type: 'Hello', device: DEVICE, key: KEY });
      await until(() => client.closeCode);
      expect([client.packets, client.welcome, client.bye.next]).to.deep.equal([
        [],
        undefined,
        hello ? 'pair' : 'stay',
      ]);
    }
    expect(server.connections).to.have.length(1);
  });

  it('gives the key to a browser that has the code', async () => {
    const client = await browserClient((await paired()).port, { code: CODE });
    expect([client.welcome.key, client.note('b')]).to.deep.equal([KEY, 'secret']);
  });

  it('shows a TAU client a code page, and runs the app only once it has paired', async () => {
    const server = await paired();
    const client = await tauClient(server.tauPort);
    client.click('b');
    enterCode(client, '999999');
    await until(() => client.text().includes('not the code'));
    expect([
      server.connections,
      String(Buffer.concat(client.chunks)).includes('secret'),
    ]).to.deep.equal([[], false]);
    enterCode(client, '012 345');
    await until(() => client.note('b') === 'secret');
  });

  it('slows down a guesser, even with the right code, and never one who has the key', async () => {
    const server = await paired();
    for (const code of ['1', '2', '3', '4', '5', CODE]) {
      const client = await rawBrowser(server.port, { code });
      await until(() =>
        expect(client.bye?.message).to.match(code === CODE ? /Try again in \d+ s/ : /not the code/),
      );
    }
    expect((await browserClient(server.port, { key: KEY })).note('b')).to.equal('secret');
  });

  it('allows a day of guessing from any number of addresses less than a 1% chance', () => {
    const clock = virtualTime();
    const [many, one] = [createPairing(KEY, CODE), createPairing(KEY, CODE)];
    const counts = [0, 0];
    for (let second = 0; second < 86_400; second += 2) {
      while (many.tryCode('x', `${second}/${counts[0]}`).includes('not the code')) counts[0]++;
      while (one.tryCode('x', 'one').includes('not the code')) counts[1]++;
      clock.tick(2000);
    }
    expect(counts[0]).to.be.within(7000, 9999);
    expect(counts[1]).to.be.within(1400, 1500);
    expect(one.tryCode(CODE, 'another')).to.equal(undefined);
  });
});

describe('the stored key', () => {
  let home;
  beforeEach(() => {
    const { RX_TAU_HOME } = process.env;
    home = process.env.RX_TAU_HOME = join(tempFolder(), 'state');
    cleanUp(() => (process.env.RX_TAU_HOME = RX_TAU_HOME));
  });
  const keyOf = async (name = 'kiln') =>
    new URL((await start(secret, { pairing: undefined, name })).url).hash.replace('#key=', '');

  /** Gives the next warning, in place of Node, which would print it. */
  function nextWarning() {
    const listeners = process.listeners('warning');
    process.removeAllListeners('warning');
    cleanUp(() => listeners.forEach((listener) => process.on('warning', listener)));
    return once(process, 'warning').then(([warning]) => warning);
  }

  it('has 128 bits, is for the owner alone, and is the same at the next start, unlike the code', async () => {
    const servers = await Promise.all(
      [1, 2, 3].map(() => start(secret, { pairing: undefined, name: 'kiln' })),
    );
    const key = await keyOf();
    expect(Buffer.from(key, 'base64url')).to.have.length(16);
    for (const { url, code } of servers)
      expect([url.endsWith(`#key=${key}`), /^\d{6}$/.test(code)]).to.deep.equal([true, true]);
    expect(new Set(servers.map(({ code }) => code)).size).to.be.above(1);
    expect(readdirSync(home)).to.deep.equal(['kiln.key.json']);
    expect(
      [home, join(home, 'kiln.key.json')].map((path) => statSync(path).mode & 0o777),
    ).to.deep.equal([0o700, 0o600]);
  });

  it('differs for each name, stays in its folder, and is revoked by deleting its file', async () => {
    const keys = [await keyOf(), await keyOf('Kiln'), await keyOf('../kiln')];
    expect(readdirSync(home)).to.have.length(3);
    rmSync(join(home, 'kiln.key.json'));
    expect(new Set([...keys, await keyOf()]).size).to.equal(4);
  });

  it('opens a file of format version 1', async () => {
    cpSync(join(__dirname, '../fixtures/state'), home, { recursive: true });
    expect(await keyOf()).to.equal('AAAAAAAAAAAAAAAAAAAAAA');
  });

  it('gives a warning and a key for this run where nothing can be written', async () => {
    writeFileSync(home, 'a file, since root may write in any folder');
    const warning = nextWarning();
    captureStderr();
    const server = await start(secret, { pairing: true });
    expect((await warning).message)
      .to.include(home)
      .and.include('for this run');
    await browserClient(server.port, { key: server.url.split('#key=')[1] });
  });

  for (const text of [
    '{"version":2,"key":"of-a-later-release"}',
    '{"version":1,"key":""}',
    '{"vers',
  ]) {
    it(`leaves the file ${text} alone, and warns`, async () => {
      await keyOf();
      writeFileSync(join(home, 'kiln.key.json'), text);
      const warning = nextWarning();
      expect(await keyOf()).to.have.length(22);
      expect(await warning).to.include({ code: 'not-saved' });
      expect(readFileSync(join(home, 'kiln.key.json'), 'utf8')).to.equal(text);
    });
  }
});
