import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect } from 'chai';
import { button, label } from '../../lib';
import { listName } from '../../lib/server/devices/keys';
import { EMPTY, MAX_FOR_A_ROLE, withChanges } from '../../lib/server/devices/list';
import { guessName } from '../../lib/server/devices/names';
import { fileStore, redisStore } from '../../lib/store';
import { browserClient, CARRIERS, DEVICE, rawBrowser, tauClient } from '../support/clients';
import { answerTo, captureStderr, keyIn, listOf, ownStateFolder, pair } from '../support/devices';
import { cleanUp, tempFolder } from '../support/hooks';
import { script, served } from '../support/program';
import { startRedis } from '../support/redis';
import { CODE, KEY, start } from '../support/server';
import { collect, rejection, until } from '../support/wait';

const ANDROID =
  'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Mobile Safari/537.36';

const app = (connection) => connection.show(label(connection.role));
const open = (more = {}, run = app) =>
  start(run, { pairing: { key: KEY, code: CODE, roles: ['guest'], ...more } });
const restart = (server) => server.close().then(() => open());

describe('devices', () => {
  let home;
  let file;
  beforeEach(() => {
    home = ownStateFolder();
    file = join(home, `${listName(KEY)}.json`);
  });

  describe('keys of their own', () => {
    it('come from every way of pairing, hold no other key, and keep the identity', async () => {
      const server = await open();
      const guestKey = keyIn(server.urlFor('guest'));
      const ways = [
        { role: 'owner', hello: { key: KEY } },
        { role: 'owner', hello: { code: CODE } },
        { role: 'guest', hello: { key: guestKey } },
        { role: 'guest', hello: { key: keyIn(server.invite({ role: 'guest' })) } },
      ];
      for (const [at, { role, hello }] of ways.entries()) {
        const { key, id } = await pair(server, `phone ${at}`, { ...hello, agent: ANDROID });
        expect(key).not.to.include(KEY).and.not.include(guestKey);
        await pair(server, 'another name', { key });
        for (const connection of server.connections.slice(-2)) {
          expect(connection.role).to.equal(role);
          expect(connection.identity).to.deep.equal({ id, name: 'Android, Chrome' });
        }
      }
      expect(listOf(server)).to.have.length(4);
    });

    it('work at a process that shares only the key', async () => {
      const { key, id } = await pair(await open(), 'a', { key: KEY });
      ownStateFolder();
      const other = await open();
      await pair(other, 'a', { key });
      expect(other.connections[0].identity.id).to.equal(id);
    });

    it("are refused once altered, or without their role or the owner's key", async () => {
      const server = await open();
      const owner = await pair(server, 'a', { key: KEY });
      const guest = await pair(server, 'b', { key: keyIn(server.urlFor('guest')) });
      for (const [at, key] of [
        [server, guest.key.replace(guest.id, owner.id)],
        [server, guest.key.slice(0, -1)],
        [await open({ roles: [] }), guest.key],
        [await open({ key: `${KEY}-2` }), owner.key],
      ])
        expect(await answerTo(at, 'c', { key })).to.include({
          next: 'pair',
          reason: 'unknown-key',
        });
    });

    it("do not stand in for the code, whose answer may be the owner's key", async () => {
      const server = await open();
      const { key } = await pair(server, 'a', { key: KEY });
      const answer = await answerTo(server, 'a', { key, code: '', ownKey: false });
      expect(answer).to.include({ message: 'That is not the code.' });
    });

    it("do not resume another device's connection", async () => {
      const server = await open();
      const [a, b] = [await pair(server, 'a', { key: KEY }), await pair(server, 'b', { key: KEY })];
      const hello = { key: b.key, token: a.welcome.token, frame: a.frame };
      expect(await answerTo(server, 'b', hello)).to.include({ continued: false });
      expect(a.closeCode).to.equal(undefined);
    });

    it('are not needed for an identity: other clients, and all while pairing is off, have one', async () => {
      for (const server of [await open(), await start(app)]) {
        for (const deviceId of ['a', 'a', 'b']) {
          const { welcome } = await browserClient(server.port, {
            key: KEY,
            device: { ...DEVICE, deviceId },
          });
          expect(welcome).not.to.have.property('key');
        }
        const [first, again, other] = server.connections.map(({ identity }) => identity.id);
        expect(again).to.equal(first).and.not.equal(other);
      }
    });
  });

  describe('the list', () => {
    it('follows who is online, and outlasts a restart with its names', async () => {
      const server = await open();
      const lists = collect(server.devices$);
      const { id, key, ws } = await pair(server, 'a', { key: KEY, agent: ANDROID });
      await until(() => lists.at(-1)[0].isOnline);
      expect(lists.at(-1)[0]).to.have.all.keys('id', 'name', 'role', 'lastSeen', 'isOnline');
      await server.rename(id, 'Kitchen');
      expect(server.connections[0].identity.name).to.equal('Kitchen');
      ws.terminate();
      await until(() => !lists.at(-1)[0].isOnline);
      const next = await restart(server);
      expect(lists.done).to.equal(true);
      expect(listOf(next)).to.deep.equal(lists.at(-1));
      await pair(next, 'a', { key });
      expect(next.connections[0].identity).to.deep.equal({ id, name: 'Kitchen' });
      expect(statSync(file).mode & 0o777).to.equal(0o600);
      await next.close();
      expect(readdirSync(home)).to.have.length(1);
    });

    it('has names that are one short line of text', async () => {
      const server = await open();
      const { id } = await pair(server, 'a', { key: KEY, agent: '\x1b[2J<b>'.repeat(500) });
      expect(listOf(server)[0].name).to.equal('Unknown device');
      await server.rename(id, ' <b>Zoë\x1b[2J\n\u202e👩‍🚀 ');
      expect(listOf(server)[0].name).to.equal('<b>Zoë [2J 👩‍🚀');
      for (const name of ['', ' \n', '\u200b', 'x'.repeat(65), 5])
        expect((await rejection(server.rename(id, name))).message).to.include('1 to 64 characters');
      expect(await rejection(server.rename('nobody', 'x'))).to.include({ code: 'unknown-id' });
      expect(await rejection(server.revoke('Kitchen'))).to.include({ code: 'unknown-id' });
    });

    it('guesses a name from the User-Agent', () => {
      for (const [agent, name] of [
        [`${ANDROID} EdgA/126.0`, 'Android, Edge'],
        [
          'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Version/17.5 Safari/604.1',
          'iPhone, Safari',
        ],
        ['Mozilla/5.0 (iPad; CPU OS 17_5 like Mac OS X) CriOS/126.0 Safari/604.1', 'iPad, Chrome'],
        [
          'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
          'Linux, Firefox',
        ],
      ])
        expect(guessName(agent)).to.equal(name);
    });

    it('keeps owners, renamed guests and revocations among 5,000 guests', () => {
      const entry = (id, role, lastSeen) => ({ id, name: id, role, lastSeen });
      const devices = [
        entry('owner', 'owner', 0),
        { ...entry('named', 'guest', 0), isRenamed: true },
      ];
      const guests = Array.from({ length: 5000 }, (_, at) => entry(`${at}`, 'guest', at + 1));
      const seen = new Map(guests.map((guest) => [guest.id, guest]));
      const changes = { seen, revoked: new Set(), isOnline: ({ id }) => id === '0' };
      const list = withChanges({ ...EMPTY, devices, revoked: ['lost'] }, changes, 0);
      expect(list.devices).to.have.length(1 + MAX_FOR_A_ROLE);
      expect(list.devices.map(({ id }) => id)).to.include.members(['owner', 'named', '0', '4999']);
      expect(list.revoked).to.deep.equal(['lost']);
    });

    it('lets in, and can revoke, a guest that has dropped out of it', async () => {
      const server = await open();
      const key = keyIn(server.urlFor('guest'));
      const first = await pair(server, 'first', { key });
      first.ws.close(1000);
      await until(() => !listOf(server)[0].isOnline);
      for (let batch = 0; batch < 5; batch++)
        await Promise.all(
          Array.from({ length: 42 }, (_, at) => pair(server, `${batch}/${at}`, { key })),
        );
      await server.rename(server.connections.at(-1).identity.id, 'Last');
      expect(JSON.parse(readFileSync(file, 'utf8')).devices).to.have.length(MAX_FOR_A_ROLE);
      expect(listOf(server).map(({ id }) => id)).not.to.include(first.id);
      expect(await answerTo(server, 'first', { key: first.key })).to.include({ type: 'Welcome' });
      await server.revoke(first.id);
      expect(await answerTo(server, 'first', { key: first.key })).to.include({ reason: 'revoked' });
    });

    it('opens in format version 1, with the keys that went with it', async () => {
      cpSync(join(__dirname, '../fixtures/devices'), home, { recursive: true });
      const server = await open({ key: 'AAAAAAAAAAAAAAAAAAAAAA' });
      expect(listOf(server)).to.deep.equal([
        {
          id: 'c95470cd7cba5db2',
          name: 'Kitchen',
          role: 'owner',
          lastSeen: 1700000000000,
          isOnline: false,
        },
        {
          id: 'cbd7ae6b50e59792',
          name: 'Android, Chrome',
          role: 'guest',
          lastSeen: 1700000060000,
          isOnline: false,
        },
      ]);
      const kitchen = await pair(server, 'kitchen', { key: 'AAAAAAAAAAAAAAAAAAAAAA' });
      expect(kitchen.key).to.equal('d.c95470cd7cba5db2.4cSkUkMm3XJMt6dRyBhl8g');
      for (const [key, expected] of [
        ['d.cbd7ae6b50e59792.5EX1C8X_XaT_3w5zpwUjTw', { role: 'guest' }],
        ['d.39f664bbb215ce09.M5Iw4M1eH1X5ZUTal6-Ejw', { reason: 'revoked' }],
        ['i.Ep2ui8Lf9bm0.1gcmxpmo0.k18RiGCgY5IH1aXVMkHZhQ', { reason: 'used' }],
      ])
        expect(await answerTo(server, 'x', { key })).to.include(expected);
    });

    for (const text of ['', '{"vers', '{"version":2,"devices":[]}', '{"version":1,"devices":[]}'])
      it(`keeps devices out, and says so, while its file holds '${text}'`, async () => {
        const server = await open();
        const [kept, lost] = [
          await pair(server, 'a', { key: KEY }),
          await pair(server, 'b', { key: KEY }),
        ];
        await server.revoke(lost.id);
        await server.close();
        const whole = readFileSync(file);
        writeFileSync(file, text);
        const printed = captureStderr();
        const next = await open();
        expect(printed.join()).to.include('cannot be read').and.include(file);
        for (const key of [kept.key, lost.key, keyIn(next.invite())])
          expect(await answerTo(next, 'x', { key })).to.include({ next: 'retry' });
        // The printed address works as it did before there were lists.
        expect((await pair(next, 'c', { key: KEY })).key).to.equal(KEY);
        expect(await rejection(next.revoke('0123456789abcdef'))).to.include({ code: 'not-saved' });
        expect(readFileSync(file, 'utf8')).to.equal(text);

        writeFileSync(file, whole);
        await until(async () => (await answerTo(next, 'a', { key: kept.key })).type === 'Welcome');
        expect(await answerTo(next, 'b', { key: lost.key })).to.include({ reason: 'revoked' });
      });
  });

  describe('revoking', () => {
    for (const [carrier, options] of Object.entries(CARRIERS))
      it(`ends a device's connections, holds and transfers over ${carrier}, for good`, async () => {
        const holds = [];
        const onHold = (isHeld) => holds.push(isHeld);
        const server = await open({}, (connection) => connection.show(button({ id: 'b', onHold })));
        const device = { ...DEVICE, deviceId: 'lost', features: ['download'] };
        const lost = await pair(server, 'lost', { key: KEY, device }, options);
        const away = await pair(server, 'lost', { key: lost.key }, options);
        const kept = await pair(server, 'kept', { key: KEY }, options);
        const ends = server.connections.map(({ closed$ }) => collect(closed$));
        const online = collect(server.connections[1].online$);
        away.ws.terminate();
        lost.send({ type: 'Hold', id: 'b', phase: 'down' });
        const content = new PassThrough();
        const download = server.connections[0].download('log', content);
        await until(() => holds.length > 0 && !online.at(-1));

        const storing = server.revoke(lost.id);
        expect(ends).to.deep.equal([['revoked'], ['revoked'], []]);
        expect(holds).to.deep.equal([true, false]);
        expect(await download).to.equal(false);
        expect(await until(() => lost.bye)).to.include({ next: 'pair', reason: 'revoked' });
        await storing;
        expect(listOf(server).map(({ id }) => id)).to.deep.equal([kept.id]);
        const resuming = { key: lost.key, token: away.welcome.token, frame: away.frame };
        expect(await answerTo(server, 'lost', resuming)).to.include({ reason: 'revoked' });
        const next = await restart(server);
        expect(await answerTo(next, 'lost', { key: lost.key })).to.include({ reason: 'revoked' });
        expect(await answerTo(next, 'kept', { key: kept.key })).to.include({ type: 'Welcome' });
      });

    it('is not undone by a client that kept the key, but the address pairs anew', async () => {
      const server = await open();
      const { id, key } = await pair(server, 'a', { key: KEY });
      await server.revoke(id);
      for (const ownKey of [true, false])
        expect(await answerTo(server, 'a', { key: KEY, ownKey })).to.include({ reason: 'revoked' });
      expect((await pair(server, 'a', { key: KEY, anew: true })).id).not.to.equal(id);
      expect(await answerTo(server, 'a', { key })).to.include({ reason: 'revoked' });
    });

    it('ends the connection of a TAU app', async () => {
      const server = await open();
      const tau = await tauClient(server.tauPort);
      tau.send({ type: 'TextValueInfoAutoUpdate', id: 'pairing-code', value: CODE });
      tau.click('pairing-submit');
      const { id, name } = await until(() => listOf(server)[0]);
      expect(name).to.equal('TAU app');
      await server.revoke(id);
      await until(() => tau.isClosed);
    });

    it('rejects if the list cannot be written, holds for this run, and is stored later', async () => {
      const server = await open();
      const { id, key } = await pair(server, 'a', { key: KEY });
      mkdirSync(`${file}.draft`);
      const { code, message } = await rejection(server.revoke(id));
      expect(code).to.equal('not-saved');
      expect(message).to.include(file);
      expect(await answerTo(server, 'a', { key })).to.include({ reason: 'revoked' });
      rmSync(`${file}.draft`, { recursive: true });
      expect(await answerTo(await restart(server), 'a', { key })).to.include({ reason: 'revoked' });
    });

    it('reaches a server that shares the state folder, and loses nothing that both write', async () => {
      const servers = [await open(), await open()];
      const clients = await Promise.all(
        [0, 1, 2, 3, 4, 5].map((at) => pair(servers[at % 2], `${at}`, { key: KEY })),
      );
      await Promise.all(clients.map(({ id }, at) => servers[(at + 1) % 2].revoke(id)));
      await until(() => clients.every(({ bye }) => bye?.reason === 'revoked'));
      expect(JSON.parse(readFileSync(file, 'utf8')).revoked).to.have.length(6);
    });

    it('needs pairing, as inviting does', async () => {
      const server = await start(app);
      expect((await rejection(server.revoke('0123456789abcdef'))).message).to.include(
        'needs pairing',
      );
      expect(() => server.invite()).to.throw('needs pairing');
    });
  });

  describe('an invitation', () => {
    it('pairs one of the browsers that race for it, even after a preview', async () => {
      const servers = [await open(), await open()];
      const url = servers[0].invite();
      expect((await fetch(url)).status).to.equal(200);
      const key = keyIn(url);
      const answers = await Promise.all(
        [0, 1, 2, 3].map((at) => answerTo(servers[at % 2], `${at}`, { key })),
      );
      expect(answers.map(({ type, reason }) => reason ?? type).sort()).to.deep.equal([
        'Welcome',
        'used',
        'used',
        'used',
      ]);
      expect(await answerTo(await restart(servers[0]), 'late', { key })).to.include({
        message: 'This invitation has been used.',
      });
    });

    it('answers again a page whose answer was lost, until that is revoked', async () => {
      const server = await open();
      const key = keyIn(server.invite());
      const first = await pair(server, 'a', { key });
      expect((await pair(server, 'a', { key })).key).to.equal(first.key);
      expect(await answerTo(server, 'a', { key, ownKey: false })).to.include({ reason: 'used' });
      await server.revoke(first.id);
      expect(await answerTo(server, 'a', { key, anew: true })).to.include({ reason: 'used' });
    });

    it('says that it has expired, and its time cannot be changed', async () => {
      const server = await open();
      const key = keyIn(server.invite({ expiresMs: 1 }));
      const madeAt = Date.now();
      await until(() => Date.now() > madeAt + 1);
      expect(await answerTo(server, 'a', { key })).to.include({ reason: 'expired' });
      const longer = key.split('.').with(2, 'zzzzzzzzz').join('.');
      expect(await answerTo(server, 'a', { key: longer })).to.include({ reason: 'unknown-key' });
    });

    it('lets nobody in, and stays good, while its use cannot be stored', async () => {
      const server = await open();
      const key = keyIn(server.invite());
      mkdirSync(`${file}.draft`);
      expect(await answerTo(server, 'a', { key })).to.include({ next: 'retry' });
      expect(server.codes()).to.include('not-saved');
      rmSync(`${file}.draft`, { recursive: true });
      await pair(server, 'b', { key });
    });

    it('starts one connection for a client that says hello twice', async () => {
      const server = await open();
      const hello = { key: keyIn(server.invite()), ownKey: true };
      const client = await rawBrowser(server.port, hello);
      client.send({ type: 'Hello', device: DEVICE, ...hello });
      await until(() => client.welcome);
      await server.rename(server.connections[0].identity.id, 'Once');
      expect(server.connections).to.have.length(1);
    });

    it('names what is wrong with its options', async () => {
      const server = await open();
      expect(() => server.invite({ role: 'gest' })).to.throw(/"gest".*pairing\.roles/);
      expect(() => server.invite('guest')).to.throw('{ role, expiresMs }');
      for (const expiresMs of [0, -1, NaN, Infinity, '5'])
        expect(() => server.invite({ expiresMs })).to.throw('expiresMs');
    });
  });

  it('cannot pair by a code that is turned off', async () => {
    const server = await open({ code: false });
    expect(server.code).to.equal(undefined);
    for (const code of ['', 'false', 'undefined', CODE])
      expect(await answerTo(server, 'a', { code })).to.include({ next: 'pair', noCode: true });
    const tau = await tauClient(server.tauPort);
    expect(tau.text()).to.include('takes no pairing code');
    expect(server.connections).to.deep.equal([]);
    await pair(server, 'a', { key: KEY });
  });

  describe('in a store', () => {
    it('are kept there, and a store that closes first does no harm', async () => {
      const path = join(tempFolder(), 'store.json');
      const store = await fileStore(path);
      const server = await open({ store });
      const { id, key } = await pair(server, 'a', { key: KEY });
      await server.revoke(id);
      await pair(server, 'b', { key: KEY });
      await store.close();
      await server.close();
      const again = await fileStore(path);
      cleanUp(() => again.close());
      expect(await answerTo(await open({ store: again }), 'a', { key })).to.include({
        reason: 'revoked',
      });
      expect(readdirSync(home)).to.deep.equal([]);
    });

    it('are shared by two processes through Redis', async () => {
      const { url } = await startRedis();
      const store = await redisStore(url);
      cleanUp(() => store.close());
      const here = await open({ store });
      const there = await served(script('spec/fixtures/devices/program.ts', [url, KEY]));
      const client = await pair(there, 'a', { key: KEY });
      await until(() => listOf(here)[0].isOnline);

      // It stays online while either process has it.
      (await pair(here, 'a', { key: client.key })).ws.close(1000);
      await until(() => here.connections[0].closed$.subscribe().closed);
      await here.rename(client.id, 'Kitchen');
      await until(() => listOf(here)[0].isOnline && client.text() === 'Kitchen');

      const key = keyIn(here.invite());
      const answers = await Promise.all([
        answerTo(here, 'b', { key }),
        answerTo(there, 'c', { key }),
      ]);
      expect(answers.map(({ type }) => type).sort()).to.deep.equal(['Bye', 'Welcome']);

      await here.revoke(client.id);
      await until(() => client.bye?.reason === 'revoked');
      expect(await answerTo(there, 'a', { key: client.key })).to.include({ reason: 'revoked' });
    });
  });
});
