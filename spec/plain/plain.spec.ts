import { expect } from 'chai';
import { BehaviorSubject, Subject } from 'rxjs';
import { label, list, pick, poll, property, slider, stack, toggle } from '../../lib';
import { virtualTime } from '../support/clock';
import { marbles } from '../support/marbles';
import { showing } from '../support/phone';
import { start } from '../support/server';
import { collect, turns } from '../support/wait';

describe('pick', () => {
  it('emits a field when it changes, and ends with its source', () =>
    marbles(({ cold, expectObservable }) => {
      const values = { a: { n: 1, m: 1 }, b: { n: 1, m: 2 }, c: { n: 2 }, u: undefined };
      expectObservable(pick(cold('a-b-c-u|', values), 'n')).toBe('1---2-u|', {
        1: 1,
        2: 2,
        u: undefined,
      });
    }));

  it('leaves out an equal copy, but not a field that was changed in place', () => {
    const [source$, tags] = [new Subject(), ['a']];
    const seen = collect(pick(source$, 'tags'));
    source$.next({ tags });
    source$.next({ tags: ['a'] });
    expect(seen).to.have.length(1);
    tags.push('b');
    source$.next({ tags });
    expect(seen).to.have.length(2);
  });

  it('writes a changed copy back, through any depth, and keeps arrays and classes', () => {
    class Zone {
      levels = [1, 2];
    }
    const first = { name: 'Kiln', zone: new Zone() };
    const source$ = new BehaviorSubject(first);
    const level$ = pick(pick(pick(source$, 'zone'), 'levels'), 1);
    const seen = collect(level$);
    level$.next(5);
    expect(level$).to.be.instanceOf(BehaviorSubject);
    expect(seen).to.deep.equal([2, 5]);
    expect(source$.value.zone).to.be.instanceOf(Zone);
    expect(source$.value.zone.levels).to.deep.equal([1, 5]);
    expect(source$.value.name).to.equal('Kiln');
    expect(first.zone.levels).to.deep.equal([1, 2]);
  });

  it('has the present value without subscribing, and lets go with its last subscriber', () => {
    const source$ = new BehaviorSubject({ n: 1, m: 1 });
    const n$ = pick(source$, 'n');
    source$.next({ n: 2, m: 1 });
    expect(n$.value).to.equal(2);
    expect(source$.observed).to.equal(false);
    const seen = [];
    const subscription = n$.pipe().subscribe((n) => seen.push(n));
    source$.next({ n: 2, m: 2 });
    subscription.unsubscribe();
    expect(seen).to.deep.equal([2]);
    expect(source$.observed).to.equal(false);
  });

  it('completes and fails with its subject', () => {
    const [ending$, failing$] = [new BehaviorSubject({ n: 1 }), new BehaviorSubject({ n: 1 })];
    const seen = collect(pick(ending$, 'n'));
    let failure;
    pick(failing$, 'n').subscribe({ error: (error) => (failure = error) });
    ending$.complete();
    failing$.error('broken');
    expect(seen.done).to.equal(true);
    expect(failure).to.equal('broken');
  });

  it('binds two phones both ways, and shows them what the program makes of an edit', async () => {
    const settings$ = new BehaviorSubject({ volume: 10, isOn: false });
    settings$.subscribe((now) => now.volume > 50 && settings$.next({ ...now, volume: 50 }));
    const panel = stack(
      slider({ id: 'volume', value: pick(settings$, 'volume') }),
      toggle({ id: 'on', value: pick(settings$, 'isOn') }),
    );
    const [a, b] = [await showing(panel), await showing(panel)];
    await Promise.all([a.phone.set('volume', 90), b.phone.set('on', true)]);
    await a.phone.set('volume', 80);
    await turns();
    expect(settings$.value).to.deep.equal({ volume: 50, isOn: true });
    for (const { phone } of [a, b]) {
      expect(phone.value('volume')).to.equal(50);
      expect(phone.value('on')).to.equal(true);
    }
  });

  it('names what it cannot use', () => {
    expect(() => pick({ n: 1 }, 'n')).to.throw(/use property/);
    expect(() => pick(new Subject(), () => 1)).to.throw(/name of a field/);
  });
});

describe('poll', () => {
  it('shares one timer, emits changes only, and stops with its last subscriber', () => {
    const clock = virtualTime();
    let [count, reads] = [0, 0];
    const count$ = poll(() => (reads++, { count }));
    expect(reads).to.equal(0);
    const [first, late] = [[], []];
    const subscription = count$.subscribe((value) => first.push(value.count));
    clock.tick(500);
    count = 1;
    clock.tick(250);
    subscription.add(count$.subscribe((value) => late.push(value.count)));
    subscription.unsubscribe();
    expect({ first, late, reads }).to.deep.equal({ first: [0, 1], late: [1], reads: 4 });
    expect(clock.countTimers()).to.equal(0);
  });

  it('sees an object change in place', () => {
    const clock = virtualTime();
    const job = { done: 0 };
    const seen = collect(
      pick(
        poll(() => job),
        'done',
      ),
    );
    job.done++;
    clock.tick(1000);
    expect(seen).to.deep.equal([0, 1]);
  });

  it('has one async read under way, even when its subscribers change', async () => {
    const clock = virtualTime();
    let reads = 0;
    const slow$ = poll(() => new Promise((done) => setTimeout(done, 1050, ++reads)), 100);
    slow$.subscribe().unsubscribe();
    const seen = collect(slow$);
    await clock.tickAsync(1000);
    expect(reads).to.equal(1);
    await clock.tickAsync(1160);
    expect(seen).to.deep.equal([1, 2]);
  });

  it('reports a failure once, gives undefined, and goes on', async () => {
    const server = await start(() => {});
    const clock = virtualTime();
    const fail = () => {
      throw new Error('unplugged');
    };
    const steps = [() => 1, fail, async () => fail(), () => 2, fail];
    const seen = [];
    const subscription = poll(() => steps.shift()()).subscribe((value) => seen.push(value));
    await clock.tickAsync(1000);
    subscription.unsubscribe();
    expect(seen).to.deep.equal([1, undefined, 2, undefined]);
    expect(server.errors.map(({ message }) => message)).to.deep.equal([
      'A poll failed: unplugged',
      'A poll failed: unplugged',
    ]);
  });

  it('gives a list no rows while it has no reading', async () => {
    const clock = virtualTime();
    let names = ['a'];
    const { phone } = await showing(list({ items: poll(() => names) }, (name$) => label(name$)));
    expect(phone.rows()).to.deep.equal(['a']);
    names = undefined;
    clock.tick(250);
    await turns();
    expect({ rows: phone.rows(), errors: phone.errors }).to.deep.equal({ rows: [], errors: [] });
  });

  it('is part of the first layout', async () => {
    const { phone } = await showing(label({ id: 'l', note: poll(() => 'ready') }));
    expect(phone.packets.map(({ type }) => type)).to.deep.equal(['LayoutUpdate']);
    expect(phone.note('l')).to.equal('ready');
  });

  it('names what it cannot use', () => {
    expect(() => poll(5)).to.throw(/takes a function/);
    for (const everyMs of [0, NaN, '5', 2 ** 31])
      expect(() => poll(() => 1, everyMs)).to.throw(/everyMs/);
  });
});

describe('property', () => {
  it('sets a field, and follows it only while subscribed', () => {
    const clock = virtualTime();
    const job = { speed: 1 };
    const speed$ = property(job, 'speed');
    expect(clock.countTimers()).to.equal(0);
    job.speed = 2;
    const seen = [];
    const subscription = speed$.subscribe((speed) => seen.push(speed));
    speed$.next(3);
    expect(job.speed).to.equal(3);
    job.speed = 2;
    clock.tick(1000);
    subscription.unsubscribe();
    expect(seen).to.deep.equal([2, 3, 2]);
    expect(clock.countTimers()).to.equal(0);
  });

  it('corrects a phone that came while the field briefly held something else', async () => {
    const clock = virtualTime();
    const job = { state: 'idle' };
    const panel = label({ id: 'l', note: property(job, 'state') });
    await showing(panel);
    job.state = 'busy';
    const { phone } = await showing(panel);
    expect(phone.note('l')).to.equal('busy');
    job.state = 'idle';
    clock.tick(250);
    await turns();
    expect(phone.note('l')).to.equal('idle');
  });

  it('reports a setter that throws, and puts the phone right', async () => {
    const server = await start(() => {});
    const { phone } = await showing(
      slider({ id: 's', value: property(Object.freeze({ n: 1 }), 'n') }),
    );
    await phone.set('s', 5);
    expect(phone.value('s')).to.equal(1);
    expect(server.errors[0].message).to.match(/The property "n" was not set/);
  });

  it('names what it cannot use', () => {
    expect(() => property(new Subject(), 'n')).to.throw(/use pick/);
    expect(() => property(undefined, 'n')).to.throw(/takes an object/);
  });
});
