import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install } from '@sinonjs/fake-timers';
import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject, map, Subject } from 'rxjs';
import { chart, history } from '../../lib';
import { fileStore } from '../../lib/store';
import { opened, stub } from '../store/helpers';
import { cleanUp, tempFolder } from '../support/hooks';
import { showing } from '../support/phone';
import { collect, turns, until } from '../support/wait';

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const NOON = Date.UTC(2026, 5, 1, 12);

const valuesOf = (points) => points.map(({ value }) => value);

function spanOf(recorded, ms = 7 * DAY) {
  let points;
  recorded
    .last(ms)
    .subscribe((each) => (points = [...each]))
    .unsubscribe();
  return points;
}

describe('A history', () => {
  let clock, file;
  beforeEach(() => {
    const toFake = ['Date', 'performance', 'setInterval', 'clearInterval'];
    clock = install({ now: NOON, toFake });
    cleanUp(() => clock.uninstall());
    file = join(tempFolder(), 'state.json');
  });

  function start(options) {
    const source$ = new Subject();
    const recorded = history(source$, options);
    /** Emits each value, a second apart. */
    const emit = (...values) =>
      values.forEach((value) => (source$.next(value), clock.tick(SECOND)));
    return { source$, recorded, emit, span: (ms) => spanOf(recorded, ms) };
  }

  async function startStored(options) {
    const store = await opened(fileStore(file));
    return { store, ...start({ store, key: 'heat', ...options }) };
  }

  async function run(values, options) {
    const { store, emit, span } = await startStored(options);
    emit(...values);
    await store.close();
    return span();
  }

  it('gives the readings of a span, with a gap for no reading', () => {
    const { emit, span } = start();
    emit(1, 2, NaN, { value: 4, timestamp: NOON + 500 }, 5);
    expect(valuesOf(span())).to.deep.equal([1, 4, 2, null, 5]);
    expect(span(1500)).to.deep.equal([{ value: 5, timestamp: NOON + 4000 }]);
  });

  it('lets an array replace only the time that it covers', () => {
    const { emit, span } = start();
    const at = (second, value) => ({ value, timestamp: NOON + second * SECOND });
    emit(1, 2, 3, [at(1, 20), at(2, 30), at(3, 40)], []);
    expect(valuesOf(span())).to.deep.equal([1, 20, 30, 40]);
  });

  it('keeps each peak and trough of a week, and all of the last minute', () => {
    const { source$, span } = start();
    const spikes = new Map(
      fc.sample(fc.nat(1000), 40).map((nth) => [nth * 6e5 + 7e3, nth % 2 ? 100 + nth : -nth]),
    );
    // Those that are close together could hide each other, so they are kept two hours apart.
    const apart = [...spikes].filter(([age]) =>
      [...spikes.keys()].every((other) => other <= age || other > age + 2 * HOUR),
    );
    const wanted = new Map(apart);
    for (let age = 7 * DAY - SECOND; age >= 0; age -= age > MINUTE ? SECOND : 100)
      source$.next({ value: wanted.get(age) ?? 50 + (age % 7), timestamp: NOON - age });
    for (const ms of [7 * DAY, DAY, HOUR, 10 * MINUTE]) {
      const points = span(ms);
      expect(points.length).to.be.within(450, 1000);
      for (const [age, value] of apart)
        if (age < ms) expect(points).to.deep.include({ value, timestamp: NOON - age });
      expect(points.at(-1).timestamp).to.equal(NOON);
    }
    expect(apart.length).to.be.above(15);
    expect(span(MINUTE)).to.have.length(601);
  });

  it('shows a chart all of its span, also after a map, and sends little for a new reading', async () => {
    const { source$, recorded, emit } = start();
    for (let age = HOUR; age > 0; age -= 100)
      source$.next({ value: age % 1300, timestamp: NOON - age });
    const span$ = new BehaviorSubject(HOUR);
    const doubled = map((points) => points.map((each) => ({ ...each, value: 2 * each.value })));
    const content = chart({ id: 'c', series: { A: recorded.last(span$).pipe(doubled) } });
    const { phone, sent } = await showing(content);
    expect(phone.series('c').A.length).to.be.within(500, 1000);
    for (let nth = 0; nth < 20; nth++) {
      emit(nth);
      await turns();
      expect(JSON.stringify(sent()).length).to.be.below(220);
    }
    span$.next(3.5 * SECOND);
    await turns();
    expect(phone.series('c').A).to.deep.equal([34, 36, 38]);
  });

  it('ends a burst with its last reading, and lets a span move on while the source is silent', () => {
    const { source$, recorded } = start();
    const spans = collect(recorded.last(30 * SECOND));
    for (let value = 0; value < 100; value++) source$.next(value);
    clock.tick(100);
    expect(spans.map(({ length }) => length)).to.deep.equal([0, 1, 100]);
    clock.tick(MINUTE);
    expect(spans.at(-1)).to.have.length(0);
  });

  it('warns once of what is no reading, and of a source that fails', () => {
    const warnings = [];
    stub(process, 'emitWarning', () => (error) => warnings.push(error.code));
    const { source$, emit, span } = start();
    emit(1, '2', {});
    source$.error(new Error('unplugged'));
    expect(valuesOf(span())).to.deep.equal([1, null]);
    expect(warnings).to.deep.equal(['bad-value', 'binding-failed']);
  });

  it('refuses wrong arguments', async () => {
    const { store, recorded, source$ } = await startStored();
    expect(() => history(5)).to.throw('must be an Observable');
    expect(() => history(source$, { keep: 1 })).to.throw('no option "keep"');
    expect(() => history(source$, { keepMs: NaN })).to.throw('keepMs must be');
    expect(() => history(source$, { store })).to.throw('go together');
    expect(() => history(source$, { store: Promise.resolve(), key: 'a' })).to.throw('await it');
    expect(() => history(source$, { store, key: 'heat' })).to.throw('no other has');
    expect(() => recorded.last(0)).to.throw('above 0');
  });

  describe('in a store', () => {
    it('outlasts a restart, with a gap for the time between', async () => {
      await run([1, 2]);
      clock.tick(HOUR);
      expect(valuesOf(await run([3]))).to.deep.equal([1, 2, null, 3]);
    });

    it('has saved all but the last minute when the program is killed', async () => {
      const { emit, span } = await startStored();
      emit(1);
      clock.tick(MINUTE);
      await until(() => readFileSync(file, 'utf8').includes(`${Date.now()}`));
      emit(2);
      copyFileSync(file, (file += '.after-kill'));
      expect(valuesOf(span())).to.deep.equal([1, 2]);
      expect(valuesOf(await run([3]))).to.deep.equal([1, null, 3]);
    });

    it('saves when it is stopped, and frees its key', async () => {
      const { store, recorded, emit } = await startStored();
      emit(1);
      await recorded.stop();
      emit(2);
      const again = history(new Subject(), { store, key: 'heat' });
      await until(() => expect(valuesOf(spanOf(again))).to.deep.equal([1, null]));
    });

    it('follows a change of keepMs', async () => {
      await run([1], { keepMs: DAY });
      clock.tick(2 * HOUR);
      expect(valuesOf(await run([2], { keepMs: 7 * DAY }))).to.deep.equal([1, null, 2]);
      expect(valuesOf(await run([], { keepMs: HOUR }))).to.deep.equal([2, null]);
      expect(valuesOf(await run([]))).to.deep.equal([2, null]);
    });

    for (const [what, spoil, words] of [
      ['damaged', (text) => text.replace(/("readings": ".{8}).{4}/, '$1AAAA'), 'no history'],
      ['newer', (text) => text.replace(/("heat": {\s+"version": )1/, '$12'), 'a newer rx-tau'],
    ])
      it(`reports a ${what} record once, leaves it alone, and records on`, async () => {
        await run([1, 2, 3]);
        const spoilt = spoil(readFileSync(file, 'utf8'));
        writeFileSync(file, spoilt);
        const { store, emit, span } = await startStored();
        await until(() => store.errors.length > 0);
        emit(4);
        clock.tick(MINUTE);
        await store.close();
        expect(store.errors.map(({ code }) => code)).to.deep.equal(['store-invalid']);
        expect(store.errors[0].message).to.include(words);
        expect(readFileSync(file, 'utf8')).to.equal(spoilt);
        expect(valuesOf(span())).to.deep.equal([4]);
      });

    it('opens the sample of version 1', async () => {
      copyFileSync(join(__dirname, '../fixtures/store/history-version-1.json'), file);
      clock.tick(HOUR);
      expect(await run([])).to.deep.equal([
        { value: 20.5, timestamp: NOON },
        { value: null, timestamp: NOON + 1000 },
        { value: -3, timestamp: NOON + 2000 },
        { value: null, timestamp: NOON + 3000 },
      ]);
    });
  });

  describe('when the clock jumps', () => {
    it('puts the readings of a board that started in 1970 at their true times', async () => {
      await run([1]);
      clock.setSystemTime(0);
      const { emit, span } = await startStored();
      emit(2);
      await until(() => span().length === 3);
      emit(3);
      expect(valuesOf(span())).to.deep.equal([1, null, 2, 3]);
      clock.setSystemTime(NOON + HOUR);
      emit(4);
      expect(span().map(({ timestamp }) => timestamp - NOON)).to.deep.equal([
        0,
        1000,
        HOUR - 2000,
        HOUR - 1000,
        HOUR,
      ]);
    });

    it('loses nothing through runs in which the clock is never set', async () => {
      await run([1]);
      for (const value of [2, 3]) {
        clock.setSystemTime(0);
        await run([value]);
      }
      clock.setSystemTime(NOON + HOUR);
      expect(valuesOf(await run([4]))).to.deep.equal([1, null, 2, null, 3, null, 4]);
    });

    it('keeps the order when it is set back', () => {
      const { emit, span } = start();
      emit(1, 2);
      clock.setSystemTime(NOON - HOUR);
      emit(3);
      expect(valuesOf(span())).to.deep.equal([1, 2, 3]);
      expect(span().at(-1).timestamp).to.equal(NOON - HOUR);
    });

    it('leaves a gap for the time that the machine slept', () => {
      const { emit, span } = start();
      emit(1);
      clock.setSystemTime(NOON + HOUR);
      emit(2);
      expect(valuesOf(span())).to.deep.equal([1, null, 2]);
      expect(span()[0].timestamp).to.equal(NOON);
    });

    it('keeps what was saved while a clock is years ahead, until that is put right', async () => {
      await run([1]);
      clock.setSystemTime(NOON + 3650 * DAY);
      const { store, recorded, source$, emit, span } = await startStored();
      const spans = collect(recorded.last(DAY));
      await until(() => spans.length > 1);
      for (let count = 0; count < 5000; count++) source$.next(2);
      clock.tick(MINUTE);
      clock.setSystemTime(NOON + HOUR);
      emit(3);
      await store.close();
      expect([...new Set(valuesOf(span()))]).to.deep.equal([1, null, 2, 3]);
      expect(span()[0].timestamp).to.equal(NOON);
    });

    it('comes to believe a clock that stays behind what was saved', async () => {
      clock.setSystemTime(NOON + 3650 * DAY);
      await run([1]);
      clock.setSystemTime(NOON);
      const { emit, span } = await startStored();
      await until(() => span().length === 2);
      clock.tick(2 * HOUR);
      emit(2);
      expect(valuesOf(span())).to.deep.equal([1, null, 2]);
      expect(span().at(-1).timestamp).to.equal(NOON + 2 * HOUR);
    });
  });
});
