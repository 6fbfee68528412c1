import { inspect } from 'node:util';
import { expect } from 'chai';
import * as t from 'io-ts';
import { redisStore } from '../../lib/store';
import { toAddress } from '../../lib/store/redis/address';
import { startRedis } from '../support/redis';
import { collect, until } from '../support/wait';
import { opened, reaches, refusal, relay, run, virtualTime } from './helpers';
import { describeStore } from './shared';

const increment = (n = 0) => n + 1;
const add = (store) => store.update('n', t.number, increment);
const codes = (store) => store.errors.map(({ code }) => code);

describeStore('Redis', async () => {
  const { url } = await startRedis();
  return () => redisStore(url);
});

describe('redisStore', () => {
  let redis;
  beforeEach(async () => (redis = await startRedis()));

  async function member(url = redis.url, options = {}) {
    const store = await opened(redisStore(url, options));
    return { ...store, n$: await store.state('n', t.number, 0) };
  }
  const command = (...args) => redis.call(...args);
  const stored = () => command('hget', 'rx-tau:value:n', 'value');

  describe('format', () => {
    it('writes and reads version 1', async () => {
      const fields = { version: '1', revision: '4', receipts: 'ab.1', value: '41', extra: 'kept' };
      await command('hset', 'rx-tau:value:n', fields);
      expect(await add(await member())).to.equal(42);
      const { receipts, ...rest } = await command('hgetall', 'rx-tau:value:n');
      expect(rest).to.eql({ version: '1', revision: '5', value: '42', extra: 'kept' });
      expect(receipts).to.match(/^ab\.1 [\w-]+\.1$/);
    });

    it('leaves alone what it cannot read', async () => {
      await command('hset', 'rx-tau:value:newer', 'version', 2);
      await command('hset', 'rx-tau:value:broken', { version: 1, revision: 1, value: '{' });
      await command('set', 'rx-tau:value:foreign', 'text');
      const store = await member();
      const reasons = { newer: 'newer rx-tau', broken: 'not valid JSON', foreign: 'WRONGTYPE' };
      for (const [key, reason] of Object.entries(reasons)) {
        const update = store.update(key, t.unknown, () => 1);
        await refusal(update, 'store-unreadable', `rx-tau:value:${key}`, redis.url, reason);
      }
      expect(await command('hgetall', 'rx-tau:value:newer')).to.eql({ version: '2' });
    });

    it('keeps prefixes and databases apart', async () => {
      const places = [[redis.url], [redis.url, { prefix: 'other' }], [`${redis.url}/2`]];
      const stores = await Promise.all(places.map((place) => member(...place)));
      for (const store of stores) expect(await add(store)).to.equal(1);
    });
  });

  describe('sharing', () => {
    it('carries a change without an echo, even past a subscriber that sets it again', async () => {
      const link = await relay(redis.url);
      const [a, b] = [await member(), await member(link.url)];
      let repeats = 0;
      b.n$.subscribe((n) => n === 7 && repeats++ === 0 && b.n$.next(n));
      const seen = collect(a.n$);
      a.n$.next(7);
      await reaches(b.n$, 7);
      await add(a);
      await reaches(b.n$, 8);
      await b.close();
      expect([seen, link.writes]).to.eql([[0, 7, 8], 0]);
    });

    it('never moves a drag back', async () => {
      const [a, b] = [await member(), await member()];
      const [near, far] = [collect(a.n$), collect(b.n$)];
      let last = 0;
      await until(() => (a.n$.next(++last), far.length > 5));
      await reaches(b.n$, last);
      await a.close();
      expect(near).to.eql(Array.from({ length: last + 1 }, (_, n) => n));
      expect(far).to.eql([...new Set(far)].sort((x, y) => x - y));
    });

    it('brings all to one value after concurrent sets', async () => {
      const stores = [await member(), await member(), await member()];
      for (let round = 1; round <= 8; round++) {
        stores.forEach(({ n$ }, at) => n$.next(round * 10 + at));
        await until(() => stores.every(({ n$ }) => n$.value === stores[0].n$.value));
        expect(await stored()).to.equal(`${stores[0].n$.value}`);
      }
    });

    it("brings all to one process's clamp", async () => {
      const [a, b] = [await member(), await member()];
      b.n$.subscribe((n) => n > 10 && b.n$.next(10));
      a.n$.next(99);
      await reaches(a.n$, 10);
      expect([b.n$.value, await stored()]).to.eql([10, '10']);
    });

    it('counts each update of two processes once, and then lets them end', async () => {
      const programs = [run('burst', redis.url), run('burst', redis.url)];
      await Promise.all(programs.map(({ printed }) => printed()));
      programs.forEach(({ go }) => go());
      for (const { ended } of programs) expect(await ended).to.eql({ status: 0, stderr: '' });
      const results = programs.flatMap(({ lines }) => lines[1].split(',').map(Number));
      expect(results.sort((x, y) => x - y)).to.eql(Array.from({ length: 400 }, (_, n) => n + 1));
    });

    it('spends few writes on a burst from two sides', async () => {
      const link = await relay(redis.url);
      const stores = [await member(link.url), await member(link.url)];
      await Promise.all(stores.flatMap((store) => Array.from({ length: 500 }, () => add(store))));
      expect(await stored()).to.equal('1000');
      expect(link.writes).to.be.below(10);
    });

    it('gives a distant writer its turn against a near one that never rests', async () => {
      const [near, far] = [await member(), await member((await relay(redis.url)).url)];
      let [count, isDone] = [0, false];
      const stream = (async () => {
        for (; !isDone && count < 5000; count++) await add(near);
      })();
      for (let n = 0; n < 10; n++) await add(far);
      isDone = true;
      await stream;
      expect(count).to.be.below(5000);
      expect(await stored()).to.equal(`${count + 10}`);
    });
  });

  describe('faults', () => {
    it('works through an outage, reports it once and catches up both ways', async () => {
      const link = await relay(redis.url);
      const [a, b] = [await member(link.url), await member()];
      const [mine$, theirs$] = [await a.state('m', t.number, 0), await b.state('m', t.number, 0)];
      link.cut();
      await until(() => a.errors.length > 0);
      [1, 2, 3].forEach((n) => mine$.next(n));
      expect(await a.state('m', t.number, 0)).to.equal(mine$);
      const waiting = a.update('other', t.number, increment);
      await add(b);
      link.mend();
      await Promise.all([reaches(a.n$, 1), reaches(theirs$, 3), waiting]);
      await add(b);
      await reaches(a.n$, 2);
      expect(codes(a)).to.eql(['store-unavailable']);
      link.cut();
      await until(() => a.errors.length === 2);
    });

    for (const lost of ['command', 'answer']) {
      it(`counts an update once when its ${lost} is lost`, async () => {
        const link = await relay(redis.url);
        const [a, b] = [await member(link.url), await member()];
        link.lose = lost;
        const update = add(a);
        await until(() => link.isDown);
        const other = await add(b);
        link.mend();
        expect([await update, other]).to.eql(lost === 'answer' ? [1, 2] : [2, 1]);
        await reaches(a.n$, 2);
        expect(await stored()).to.equal('2');
      });
    }

    it('restores an empty Redis from the process that knows most, counting once', async () => {
      const [linkA, linkB] = [await relay(redis.url), await relay(redis.url)];
      const [a, b] = [await member(linkA.url), await member(linkB.url)];
      await add(a);
      linkA.lose = 'answer';
      const unanswered = add(a);
      await until(() => linkA.isDown);
      expect(await add(b)).to.equal(3);
      linkB.cut();
      await redis.stop();
      await redis.start();
      linkA.mend();
      await until(async () => (await stored()) === '1');
      linkB.mend();
      expect([await unanswered, await add(a)]).to.eql([2, 4]);
      await reaches(b.n$, 4);
    });

    it('restores a Redis that comes back from an old snapshot', async () => {
      const store = await member();
      const seen = collect(store.n$);
      await add(store);
      await command('save');
      await add(store);
      await redis.stop();
      await redis.start();
      await until(async () => (await stored()) === '2');
      expect(seen).to.eql([0, 1, 2]);
    });

    it('gives up on calls in a long outage, but not on a subject', async () => {
      const link = await relay(redis.url);
      const clock = virtualTime();
      const store = await member(link.url);
      link.lose = 'answer';
      const unanswered = store.update('other', t.number, increment);
      await until(() => store.errors.length > 0);
      store.n$.next(5);
      const refusals = Promise.all([
        refusal(unanswered, 'store-unavailable', 'may or may not'),
        refusal(add(store), 'store-unavailable', link.url),
      ]);
      await clock.tickAsync(10_000);
      await refusals;
      await refusal(store.state('new', t.number, 0), 'store-unavailable');
      expect(codes(store)).to.eql(['store-unavailable']);
      link.mend();
      await until(async () => (clock.tick(250), (await stored()) === '5'));
    });

    it('notices a link that has gone silent', async () => {
      const link = await relay(redis.url);
      const clock = virtualTime();
      const store = await member(link.url);
      link.isSilent = true;
      await until(() => (clock.tick(1000), store.errors.length > 0));
      expect(store.errors[0].message).to.match(/no answer in 5 s/);
    });

    it('says on closing in an outage what was lost', async () => {
      const clock = virtualTime();
      const store = await member();
      await redis.stop();
      await until(() => store.errors.length > 0);
      store.n$.next(5);
      const refused = refusal(store.close(), 'not-saved', '"n"', redis.url);
      let isDone = false;
      void refused.finally(() => (isDone = true));
      await until(() => (clock.tick(500), isDone));
      expect(clock.countTimers()).to.equal(0);
    });

    it('lets a program end that closes in an outage', async () => {
      const program = run('outage', redis.url);
      await program.printed();
      await redis.stop();
      expect(await program.ended).to.eql({ status: 0, stderr: '' });
    });

    it('reports a Redis that refuses writes, and saves later', async () => {
      const store = await member();
      await command('config', 'set', 'maxmemory', 1);
      store.n$.next(5);
      await refusal(add(store), 'not-saved', 'OOM');
      await command('config', 'set', 'maxmemory', 0);
      await store.close();
      expect([await stored(), codes(store)]).to.eql(['5', ['not-saved']]);
    });
  });

  describe('opening', () => {
    const withPassword = (password) => redis.url.replace('//', `//default:${password}@`);
    const check = async (url) => toAddress(url);
    const expectDiscreet = (error) => expect(inspect(error, { depth: 9 })).not.to.include('hush');

    it('rejects if Redis is not there, or has no such database', async () => {
      await refusal(redisStore(`${redis.url}/99`), 'store-unavailable', 'out of range');
      await redis.stop();
      await refusal(redisStore(redis.url), 'store-unavailable', redis.url, 'ECONNREFUSED');
    });

    it('never shows a password', async () => {
      await command('config', 'set', 'requirepass', 'hush/1');
      await refusal(redisStore(redis.url), 'store-unavailable', 'NOAUTH');
      for (const url of [withPassword('hush2'), `${redis.url}?password=hush2`]) {
        expectDiscreet(await refusal(redisStore(url), 'store-unavailable', 'WRONGPASS'));
      }
      for (const password of ['hush/1', '1/hush', '1#hush', '1?hush', 'hush%']) {
        expectDiscreet(await refusal(check(withPassword(password)), 'bad-option'));
      }
      const store = await member(withPassword('hush%2F1'));
      await redis.stop();
      await until(() => store.errors.length > 0);
      expectDiscreet(store.errors);
    });
  });
});
