import { createRequire } from 'node:module';
import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import { BehaviorSubject } from 'rxjs';
import { collect } from '../support/wait';
import { opened, refusal, stub } from './helpers';

const DateFromText = new t.Type(
  'Date',
  (input) => input instanceof Date,
  (input, at) => (typeof input === 'string' ? t.success(new Date(input)) : t.failure(input, at)),
  (date) => date.toISOString(),
);
const increment = (n = 0) => n + 1;

/** What every store must do. `prepare` makes a place, and gives the function that opens it. */
export function describeStore(name, prepare) {
  describe(`a ${name} store`, () => {
    let open, store;
    beforeEach(async () => {
      open = await prepare();
      store = await opened(open());
    });
    async function reopened(key, codec, initial) {
      await store.close();
      store = await opened(open());
      return (await store.state(key, codec, initial)).value;
    }

    it('gives one subject for a key, and keeps its last value', async () => {
      const [a$, b$] = await Promise.all([50, 60].map((n) => store.state('volume', t.number, n)));
      expect(a$).to.be.instanceOf(BehaviorSubject).and.equal(b$);
      expect(await store.state('volume', t.number, 70)).to.equal(a$);
      await refusal(store.state('volume', t.string, ''), 'store-invalid', '"volume"');
      const seen = collect(a$);
      [1, 2, 3].forEach((n) => a$.next(n));
      expect(await reopened('volume', t.number, 0)).to.equal(3);
      expect(seen).to.eql([50, 1, 2, 3]);
    });

    it('lets a program wait until its subjects are stored, or learn why they are not', async () => {
      const a$ = await store.state('a', t.number, 1);
      await store.flush();
      a$.next(NaN);
      await refusal(store.flush('a'), 'store-invalid', '"a"');
      a$.next(2);
      await store.flush('a');
      await refusal(store.flush('b'), 'bad-option', '"b"');
      expect(await reopened('a', t.number, 0)).to.equal(2);
    });

    it('stores the initial value only once it is set', async () => {
      await store.state('a', t.number, 1);
      (await store.state('b', t.number, 1)).next(1);
      expect(await reopened('a', t.number, 2)).to.equal(2);
      expect(await reopened('b', t.number, 2)).to.equal(1);
    });

    it('passes values through the codec', async () => {
      (await store.state('when', DateFromText, new Date(0))).next(new Date(1000));
      await store.update('when', DateFromText, (date) => new Date(+date + 1000));
      expect(await reopened('when', t.string, '')).to.equal('1970-01-01T00:00:02.000Z');
    });

    it('keeps any JSON under any key', async () => {
      const key = fc.oneof(
        fc.constantFrom('__proto__', 'constructor', 'version', 'values', '7', 'a b:c\n"'),
        fc.string({ unit: 'grapheme', minLength: 1 }),
      );
      const pairs = new Map(fc.sample(fc.tuple(key, fc.json({ stringUnit: 'binary' })), 60));
      const all = (fn) => Promise.all([...pairs].map(fn));
      await all(([key, text]) => store.update(key, t.unknown, () => JSON.parse(text)));
      await reopened('other', t.null, null);
      await all(async ([key, text]) => {
        expect(JSON.stringify((await store.state(key, t.unknown, 0)).value)).to.equal(text);
      });
    });

    it('applies concurrent updates once each, and shows them before they resolve', async () => {
      const count$ = await store.state('count', t.number, 0);
      const updates = Array.from({ length: 200 }, () => store.update('count', t.number, increment));
      expect(await Promise.all(updates)).to.eql(updates.map((_, at) => at + 1));
      expect(count$.value).to.equal(200);
    });

    it('keeps sets and updates in order', async () => {
      const n$ = await store.state('n', t.number, 0);
      n$.next(5);
      expect(await store.update('n', t.number, increment)).to.equal(6);
      const overruled = store.update('n', t.number, increment);
      n$.next(6);
      expect([await overruled, n$.value]).to.eql([7, 6]);
      expect(await reopened('n', t.number, 0)).to.equal(6);
    });

    it('fails only the update that throws, and forgets what it changed in place', async () => {
      const List = t.array(t.number);
      const push =
        (n) =>
        (list = []) => (list.push(n), list);
      const fault = new Error('mine');
      const spoil = (list) => {
        list.push(0);
        throw fault;
      };
      const all = [push(1), spoil, push(2)].map((fn) => store.update('list', List, fn));
      const results = await Promise.allSettled(all);
      expect(results.map(({ value, reason }) => value ?? reason)).to.eql([[1], fault, [1, 2]]);
    });

    it('saves an object that was changed in place and set again', async () => {
      const list$ = await store.state('list', t.array(t.number), []);
      await store.update('list', t.array(t.number), () => [1]);
      list$.value.push(2);
      list$.next(list$.value);
      expect(await reopened('list', t.unknown, null)).to.eql([1, 2]);
    });

    it("ends on a subscriber's clamp, for every subscriber and in the store", async () => {
      const n$ = await store.state('n', t.number, 0);
      n$.subscribe((n) => n > 10 && n$.next(10));
      const later = collect(n$);
      await store.update('n', t.number, () => 99);
      expect([n$.value, later.at(-1)]).to.eql([10, 10]);
      n$.next(50);
      expect(await reopened('n', t.number, 0)).to.equal(10);
    });

    it('refuses what JSON cannot carry', async () => {
      const circle = {};
      circle.self = circle;
      const values = [NaN, -Infinity, undefined, 1n, Symbol(), increment, new Date(), new Map()];
      const nested = [{ a: [NaN] }, [undefined], new Array(1), { toJSON: increment }, circle];
      for (const value of [...values, ...nested, Promise.resolve(1)]) {
        const attempt = store.update('k', t.unknown, () => value);
        await refusal(attempt, 'store-invalid', '"k"');
      }
      await refusal(store.state('k', t.number, NaN), 'store-invalid', 'JSON cannot carry NaN');
      await store.update('k', t.partial({ a: t.number }), () => ({ a: undefined }));
      expect(await reopened('k', t.unknown, null)).to.eql({});
    });

    it('reports a bad value of a subject once, and keeps the last good one', async () => {
      const n$ = await store.state('n', t.number, 0);
      [4, NaN, NaN, 'five'].forEach((n) => n$.next(n));
      expect(store.errors.map(({ code }) => code)).to.eql(['store-invalid', 'store-invalid']);
      expect(store.errors[1].message).to.include('it is "five", not number');
      expect(await reopened('n', t.number, 0)).to.equal(4);
    });

    it('never overwrites a value that fails the codec, and says where the fault is', async () => {
      const Kiln = t.type({ steps: t.array(t.union([t.number, t.null])) });
      await store.update('kiln', t.unknown, () => ({ steps: [1, 'hot'] }));
      const words = ['"kiln"', 'steps.1 is "hot", not (number | null)'];
      await refusal(store.state('kiln', Kiln, { steps: [] }), 'store-invalid', ...words);
      const overwrite = store.update('kiln', Kiln, () => ({ steps: [] }));
      await refusal(overwrite, 'store-invalid');
      expect(await reopened('kiln', t.unknown, null)).to.eql({ steps: [1, 'hot'] });
    });

    it('writes to stderr only while nobody listens', async () => {
      await store.close();
      const [bare, lines] = [await open(), []];
      stub(console, 'error', () => (line) => lines.push(line));
      const n$ = await bare.state('n', t.number, 0);
      n$.next(NaN);
      const errors = collect(bare.error$);
      n$.next(Infinity);
      await bare.close();
      expect([lines.length, errors.length]).to.eql([1, 1]);
      expect(lines[0]).to.include('NaN');
    });

    it('goes on when the program ends a subject', async () => {
      for (const end of ['complete', 'error', 'unsubscribe']) {
        (await store.state(end, t.number, 0))[end](new Error('mine'));
        expect(await store.update(end, t.number, increment)).to.equal(1);
      }
      expect(store.errors).to.eql([]);
    });

    it('closes once, after what was asked, and leaves subjects working', async () => {
      const n$ = await store.state('n', t.number, 0);
      const ends = [];
      n$.subscribe({ complete: () => ends.push('subject') });
      store.error$.subscribe({ complete: () => ends.push('error$') });
      const update = store.update('n', t.number, increment);
      expect(store.close()).to.equal(store.close());
      await refusal(store.update('n', t.number, increment), 'closed');
      await refusal(store.state('n', t.number, 0), 'closed');
      await store.close();
      n$.next(9);
      expect([await update, n$.value, n$.observers.length, ends]).to.eql([1, 9, 1, ['error$']]);
      expect(await reopened('n', t.number, 0)).to.equal(1);
    });

    it('takes the codecs of another copy of io-ts', async () => {
      const path = require.resolve('io-ts');
      const forget = stub(require.cache, path, () => undefined);
      const other = createRequire(__filename)(path);
      forget();
      expect(other.number).not.to.be.instanceOf(t.Type);
      (await store.state('n', other.number, 0)).next(4);
      expect(await store.update('n', other.number, increment)).to.equal(5);
      await refusal(store.state('s', other.string, 1), 'store-invalid', 'not string');
    });

    it('explains wrong arguments', async () => {
      for (const key of ['', 5, '\ud800']) {
        await refusal(store.state(key, t.number, 0), 'bad-option', 'key');
      }
      await refusal(store.state('k', 50), 'bad-option', 'io-ts');
      await refusal(store.update('k', t.number, 1), 'bad-option', 'a function');
    });
  });
}
