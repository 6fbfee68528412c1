import { expect } from 'chai';
import { Subject } from 'rxjs';
import { history } from '../../lib';
import { redisStore } from '../../lib/store';
import { opened, refusal } from '../store/helpers';
import { startRedis } from '../support/redis';
import { collect, until } from '../support/wait';

describe('A history in Redis', () => {
  async function record(url) {
    const [store, source$] = [await opened(redisStore(url)), new Subject()];
    const spans = collect(history(source$, { store, key: 'heat' }).last(60_000));
    return { store, source$, values: () => spans.at(-1).map(({ value }) => value) };
  }

  it('is saved when the store closes, which rejects if it could not be', async () => {
    const redis = await startRedis();
    const first = await record(redis.url);
    first.source$.next(1);
    await first.store.close();

    const second = await record(redis.url);
    await until(() => expect(second.values()).to.deep.equal([1, null]));
    await redis.stop();
    await refusal(second.store.close(), 'not-saved', '"heat"');
  });
});
