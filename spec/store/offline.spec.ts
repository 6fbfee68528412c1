import { join } from 'node:path';
import { expect } from 'chai';
import { redisStore } from '../../lib/store';
import { toAddress } from '../../lib/store/redis/address';
import { ABSENT, succeed, tookEffect } from '../../lib/store/redis/entry';
import { toFailure } from '../../lib/store/redis/failure';
import { tempFolder } from '../support/hooks';
import { freePort } from '../support/http';
import { refusal, run } from './helpers';

describe('the Redis store, without a server', () => {
  let url;
  before(async () => (url = `redis://127.0.0.1:${await freePort()}`));

  it('explains wrong arguments', async () => {
    const check = async (url) => toAddress(url);
    for (const wrong of [undefined, null, '', 'redis://', url.replace('redis', 'http')]) {
      await refusal(check(wrong), 'bad-option', 'redis://');
    }
    await refusal(redisStore(url, { prefix: '' }), 'bad-option', 'prefix');
    await refusal(redisStore(url, { keyPrefix: 'a' }), 'bad-option', 'keyPrefix');
    await refusal(redisStore(url, 'poll'), 'bad-option', 'prefix');
  });

  it('takes a URL of any class', () => {
    for (const given of [new URL(url), { href: url }]) expect(toAddress(given).name).to.equal(url);
  });

  it('admits it when too many have written for a receipt to be there', () => {
    const writers = (entry, count) =>
      count === 0 ? entry : writers(succeed(entry, '1', `w${count}`, 1), count - 1);
    const base = succeed(ABSENT, '1', 'first', 1);
    const tried = succeed(base, '2', 'me', 1);
    expect(tookEffect(tried, writers(tried, 31))).to.equal(true);
    expect(tookEffect(tried, writers(base, 31))).to.equal(false);
    expect(tookEffect(tried, writers(tried, 32))).to.equal(undefined);
  });

  it("finds a script's error in the words of Redis 6", () => {
    const reason = "READONLY You can't write against a read only replica";
    const message = `ERR Error running script (call to f_0a1b): @user_script:13: @user_script: 13: -${reason}. `;
    expect(toFailure({ name: 'ReplyError', message }).message).to.equal(reason);
  });

  for (const format of ['cjs', 'esm']) {
    it(`is no burden to a program bundled as ${format} without ioredis`, async () => {
      const kind = { format, ioredis: 'not-installed' };
      const program = run('once', join(tempFolder(), 'panel.json'), kind);
      expect([await program.ended, program.lines]).to.eql([{ status: 0, stderr: '' }, ['1']]);
      const { stderr } = await run('once', url, kind).ended;
      expect(stderr).to.include('store-unavailable').and.include('Run: npm install ioredis');
    });
  }
});
