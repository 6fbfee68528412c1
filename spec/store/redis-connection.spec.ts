import dns from 'node:dns';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import net from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect } from 'chai';
import * as t from 'io-ts';
import { generate } from 'selfsigned';
import { redisStore } from '../../lib/store';
import { cleanUp, tempFolder } from '../support/hooks';
import { freePort } from '../support/http';
import { startRedis } from '../support/redis';
import { turns, until } from '../support/wait';
import { opened, reaches, refusal, relay, run, stub, useIoRedis, virtualTime } from './helpers';

const add = (store) => store.update('n', t.number, (n = 0) => n + 1);
const storedIn = (redis) => redis.call('hget', 'rx-tau:value:n', 'value');
const messages = (store) => store.errors.map(({ message }) => message);
const hears = (store, words) => until(() => messages(store).some((text) => text.includes(words)));
const withLogin = (url, login) => url.replace('//', `//${login}@`);

async function open(url, options) {
  const store = await opened(redisStore(url, options));
  return { ...store, n$: await store.state('n', t.number, 0) };
}

async function startWithReplica() {
  const primary = await startRedis('--repl-diskless-sync-delay', '0');
  const replica = await startRedis('--replicaof', '127.0.0.1', new URL(primary.url).port);
  await until(async () => (await replica.call('role'))[3] === 'connected');
  return [primary, replica];
}

for (const [version, ioredis] of Object.entries({ 5: 'ioredis5', 6: 'ioredis' })) {
  describe(`redisStore with ioredis ${version}`, () => {
    let printed;
    beforeEach(() => {
      useIoRedis(ioredis);
      printed = [];
      for (const method of ['warn', 'error']) stub(console, method, () => (x) => printed.push(x));
    });
    afterEach(() => expect(printed).to.eql([]));

    describe('and a replica', () => {
      it('follows a failover behind one address, and loses nothing', async () => {
        const [primary, replica] = await startWithReplica();
        const address = await relay(primary.url);
        const [a, b, idle] = await Promise.all([1, 2, 3].map(() => open(address.url)));
        await add(a);
        await primary.call('failover');
        await until(async () => (await replica.call('role'))[0] === 'master');
        const update = add(a);
        (await b.state('last', t.string, '')).next('words');
        await Promise.all([hears(a, 'READONLY'), hears(b, 'READONLY')]);
        const closing = b.close();
        address.target = replica.url;
        expect([await update, await closing]).to.eql([2, undefined]);
        expect(await storedIn(replica)).to.equal('2');
        expect(await replica.call('hget', 'rx-tau:value:last', 'value')).to.equal('"words"');
        await reaches(idle.n$, 2);
        expect([a, b, idle].map(({ errors }) => errors.length)).to.eql([1, 1, 0]);
      });

      it('goes on reading while the address leads to no primary', async () => {
        const primary = await startRedis();
        const clock = virtualTime();
        const store = await open(primary.url);
        await primary.call('replicaof', '127.0.0.1', await freePort());
        const refused = refusal(add(store), 'store-unavailable', 'READONLY');
        await hears(store, 'READONLY');
        expect((await store.state('other', t.number, 7)).value).to.equal(7);
        // In steps, or an attempt to reconnect would run out of time before Redis could answer it.
        const end = clock.now + 10_000;
        await until(() => clock.tick(25) >= end);
        expect((await refused).message).not.to.include('may or may not');
        expect((await store.state('third', t.number, 8)).value).to.equal(8);
        await primary.call('replicaof', 'no', 'one');
        await until(() => (clock.tick(250), add(store)));
        expect(await storedIn(primary)).to.equal('1');
      });
    });

    describe('in a program that blocks its event loop', () => {
      it('stores every step, and reports no outage', async () => {
        const redis = await startRedis();
        const clock = virtualTime();
        const store = await open(redis.url);
        for (let step = 1; step <= 12; step++) {
          store.n$.next(step);
          await turns(1);
          clock.jump(6000);
        }
        await store.close();
        expect([await storedIn(redis), store.errors]).to.eql(['12', []]);
      });

      it('connects to a name with two addresses, of which only the first answers', async () => {
        const { url } = await startRedis();
        const addresses = [
          { address: '127.0.0.1', family: 4 },
          { address: '::1', family: 6 },
        ];
        // Node's own timer for each address cannot be faked, so the block is a real one.
        const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
        const attemptMs = net.getDefaultAutoSelectFamilyAttemptTimeout();
        net.setDefaultAutoSelectFamilyAttemptTimeout(10);
        cleanUp(() => net.setDefaultAutoSelectFamilyAttemptTimeout(attemptMs));
        stub(dns, 'lookup', () => (_, { all }, done) => {
          setImmediate(() => (all ? done(null, addresses) : done(null, '127.0.0.1', 4), block()));
        });
        expect(await add(await open(url.replace('127.0.0.1', 'localhost')))).to.equal(1);
      });

      it('connects, and reconnects to close, without running out of time', async () => {
        const redis = await startRedis();
        const clock = virtualTime();
        async function blocking(promise) {
          let isDone = false;
          promise.finally(() => (isDone = true)).catch(() => undefined);
          await until(() => (clock.jump(60_000), isDone));
          return promise;
        }
        const store = await blocking(open(redis.url));
        await redis.call('client', 'kill', 'type', 'pubsub');
        await hears(store, 'closed');
        store.n$.next(5);
        await blocking(store.close());
        expect(await storedIn(redis)).to.equal('5');
      });
    });

    describe('when Redis comes back changed', () => {
      it('says that it wants a password, to listeners and to calls', async () => {
        const redis = await startRedis();
        const clock = virtualTime();
        const store = await open(redis.url);
        await redis.stop();
        await redis.start('--requirepass', 'hush');
        await until(() => (clock.tick(25), store.errors.length === 2));
        expect(messages(store)[1]).to.include('NOAUTH');
        store.n$.next(5);
        const refused = refusal(store.close(), 'not-saved', 'NOAUTH');
        await clock.tickAsync(2000);
        await refused;
      });

      it('writes to no other database while SELECT is refused', async () => {
        const redis = await startRedis();
        const store = await open(`${redis.url}/3`);
        await add(store);
        await redis.stop();
        await redis.start('--databases', '2');
        const update = add(store);
        await hears(store, 'DB index is out of range');
        expect(await redis.call('info', 'keyspace')).not.to.include('db');
        await redis.stop();
        await redis.start();
        expect(await update).to.equal(2);
        expect(await redis.call('info', 'keyspace')).to.match(/^# Keyspace\s+db3:\S+\s*$/);
      });

      it('waits while it loads its data', async () => {
        const redis = await startRedis('--rdbcompression', 'no');
        const store = await open(redis.url);
        await add(store);
        for (const key of 'abcd') await redis.call('set', key, key.repeat(2000));
        await redis.call('save');
        await redis.stop();
        const slowly = ['--key-load-delay', '60000', '--loading-process-events-interval-bytes'];
        const started = redis.start(...slowly, '1024');
        expect(await add(store)).to.equal(2);
        await started;
        expect(store.errors).to.have.length(1);
      });
    });

    describe('on opening', () => {
      it('needs no RESP3, and no use for the password that it was given', async () => {
        const redis = await startRedis('--rename-command', 'HELLO', '');
        const [a, b] = [await open(redis.url), await open(withLogin(redis.url, ':spare'))];
        await add(a);
        await reaches(b.n$, 1);
        expect([await add(b), a.errors, b.errors]).to.eql([2, [], []]);
      });

      it('needs only the permissions that the docs give', async () => {
        const docs = readFileSync(join(__dirname, '../../docs/store.md'), 'utf8');
        const [, ...rule] = /^ACL SETUSER.*/m.exec(docs)[0].split(' ');
        const redis = await startRedis();
        await redis.call('acl', ...rule);
        const url = `${withLogin(redis.url, 'panel:PASSWORD')}/1`;
        const [a, b] = [await open(url), await open(url)];
        await Promise.all([add(a), add(b)]);
        await redis.call('flushall');
        await redis.call('client', 'kill', 'user', 'panel');
        expect(await add(a)).to.equal(3);
        await reaches(b.n$, 3);
        expect(await redis.call('acl', 'log')).to.eql([]);
        await refusal(redisStore(url, { prefix: 'other' }), 'store-unavailable', 'NOPERM');
        await redis.call('acl', 'setuser', 'panel', '-ping');
        expect((await open(url)).n$.value).to.equal(3);
      });

      it('gives the true reason, and never the password', async () => {
        const full = await startRedis('--maxclients', '1');
        await refusal(redisStore(full.url), 'store-unavailable', 'max number of clients');
        const { url } = await startRedis('--rename-command', 'AUTH', '');
        const error = await refusal(redisStore(withLogin(url, ':hush')), 'store-unavailable');
        expect(inspect(error)).to.include('unknown command').and.not.include('hush');
        const web = createServer().listen(0, '127.0.0.1');
        cleanUp(() => web.close());
        await once(web, 'listening');
        const place = `://127.0.0.1:${web.address().port}`;
        await refusal(redisStore(`redis${place}`), 'store-unavailable', 'is not Redis');
        await refusal(redisStore(`rediss${place}`), 'store-unavailable', 'TLS failed');
      });

      it('trusts a private certificate only through NODE_EXTRA_CA_CERTS', async () => {
        const [folder, port] = [tempFolder(), await freePort()];
        const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
        const made = await generate([{ name: 'commonName', value: 'Redis' }], {
          keyType: 'ec',
          algorithm: 'sha256',
          extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
        });
        writeFileSync(cert, made.cert);
        writeFileSync(key, made.private);
        const files = ['--tls-cert-file', cert, '--tls-key-file', key];
        await startRedis('--tls-port', `${port}`, '--tls-auth-clients', 'no', ...files);
        const url = `rediss://127.0.0.1:${port}`;
        await refusal(redisStore(url), 'store-unavailable', 'NODE_EXTRA_CA_CERTS');
        const program = run('once', url, { ioredis, env: { NODE_EXTRA_CA_CERTS: cert } });
        expect([await program.ended, program.lines]).to.eql([{ status: 0, stderr: '' }, ['1']]);
      });

      it('works in a program bundled as an ES module', async () => {
        const program = run('once', (await startRedis()).url, { ioredis, format: 'esm' });
        expect([await program.ended, program.lines]).to.eql([{ status: 0, stderr: '' }, ['1']]);
      });
    });
  });
}
