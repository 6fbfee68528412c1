import { expect } from 'chai';
import { compile } from '../support/compile';

const PRELUDE = `
  import { BehaviorSubject, map, Observable, of } from 'rxjs';
  import * as tau from 'rx-tau';
  declare const connection: tau.Connection;
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function holds<Expected>(): <Actual>(subject: BehaviorSubject<Actual>, ...proof: Same<Actual, Expected> extends true ? [] : [never]) => void;
  const ui = connection.show(tau.layout(
    { start: 'one', footer: tau.button({ id: 'off' }), header: [tau.label({ id: 'top' }), false] },
    tau.page({ id: 'lamp', title: (key) => key.trim() }, (key) => key !== '' && tau.button({ id: 'inner' })),
    tau.page('one', tau.column(
      tau.label({ id: 'status' }),
      tau.label('no id'),
      tau.button({ note: 'no id' }),
      tau.textInput(),
      tau.frame(tau.numberInput({ id: 'target', value: new BehaviorSubject(1) })),
      tau.split({ id: 'pair' }, tau.button({ id: 'stop' }), tau.textInput({ id: 'name' })),
    )),
    tau.page({ id: 'two' }, tau.card({ title: 'More' },
      tau.select({ id: 'mode', options: ['a', { value: 'b', note: 'B' }] }),
      tau.select({ id: 'rate', options: of([1, 2]) }),
      tau.toggle({ id: 'on' }), tau.pad({ id: 'stick' }), tau.slider({ id: 'level' }),
      tau.colorInput({ id: 'tint' }), tau.readout({ id: 'figure' }),
    )),
  ));
  ui.go('lamp', 7);
  ui.clicks('off');
  ui.note('top');
  const whole = new BehaviorSubject({ a: 1 });
  holds<number>()(tau.pick(whole, 'a'));
  tau.slider({ value: tau.pick(whole, 'a') });
  tau.label(tau.pick(tau.poll(async () => ({ a: 'text' })), 'a'));
`;

const WRONG = [
  `ui.clicks('stpo')`,
  `ui.clicks('status')`,
  `ui.held('name')`,
  `ui.value('stop')`,
  `ui.enabled('status')`,
  `ui.note('pair')`,
  `ui.read('figure')`,
  `ui.value('target').next('5')`,
  `ui.value('mode').next('c')`,
  `ui.page.next('three')`,
  `ui.go('three')`,
  `ui.clicks('inner')`,
  `ui.clicks('top')`,
  `tau.pick(of({ a: 1 }), 'b')`,
  `tau.pick(of({ a: 1 }), 'a').next(2)`,
  `tau.toggle({ value: tau.property({ a: 1 }, 'a') })`,
  `tau.numberInput({ value: '5' })`,
  `tau.numberInput({ value: new BehaviorSubject('5') })`,
  `tau.label({ tone: 'pink' })`,
  `tau.layout({ start: 'nope' }, tau.page('one', tau.space()))`,
  `tau.select({ options: ['a', 'b'], value: 'c' })`,
  `tau.select({ options: ['a', 'b'], multiple: true, value: ['c'] })`,
  `tau.select({ options: ['a', 'b'], multiple: true, value: 'a' })`,
  `tau.slider({ notify: 'later' })`,
  `tau.dateInput({ value: new Date() })`,
  `connection.show(tau.label('no id')).note('any')`,
  `connection.sensor('orientation').subscribe(({ x }) => x)`,
];

const RIGHT = `
  holds<number>()(ui.value('target'));
  holds<string>()(ui.value('name'));
  holds<'a' | 'b'>()(ui.value('mode'));
  holds<boolean>()(ui.value('on'));
  holds<tau.Point>()(ui.value('stick'));
  holds<string>()(ui.note('status'));
  holds<'one' | 'two' | 'lamp'>()(ui.page);
  const more = connection.show(tau.row(
    tau.button('Go'),
    tau.select({ id: 'days', options: ['Mo', 'Tu'], multiple: true, onChange: (days) => days.includes('Mo') }),
    tau.select({ options: ['Mo', 'Tu'], multiple: true, value: new BehaviorSubject<string[]>([]) }),
    tau.select({ options: [1, 2], look: 'buttons', onChange: (rate) => rate.toFixed() }),
    tau.timeInput({ id: 'start', notify: 'commit', onSubmit: (time) => time.split(':') }),
  ));
  holds<('Mo' | 'Tu')[]>()(more.value('days'));
  holds<string>()(more.value('start'));
  ui.value('rate').next(2);
  ui.visible('pair').next(false);
  const read: Promise<number> = ui.read('level');
  const made = connection.show(tau.column(
    tau.textInput({ id: 'fixed' }),
    ...['a', 'b'].map((id) => tau.button({ id })),
    ...[1, 2].map((n) => tau.slider({ id: \`slider-\${n}\` })),
  ));
  made.clicks(String(Math.random()));
  holds<string>()(made.value('fixed'));
  holds<number>()(made.value('slider-1'));
  const parts: tau.Element[] = [tau.button({ id: 'x' })];
  const loose = connection.show(tau.column(...parts));
  loose.clicks('x');
  loose.value('y').next(1);
  declare const mode$: BehaviorSubject<'x' | 'y'>;
  holds<'x' | 'y'>()(connection.show(tau.select({ id: 's', options: ['x', 'y'], value: mode$ })).value('s'));
  holds<string>()(connection.show(tau.select({ id: 's', options: ['x', 'y'], value: new BehaviorSubject('x') })).value('s'));
  const packets: Observable<tau.ClientPacket> = connection;
  void tau.serve(async (connection) => connection.buttonClick$.pipe(map(String)));
`;

function layoutOf(count) {
  const kinds = ['label', 'button', 'numberInput', 'textInput'];
  const rows = Array.from(
    { length: count / 4 },
    (_, row) => `tau.row(${kinds.map((kind, at) => `tau.${kind}({ id: 'e${row * 4 + at}' })`)})`,
  );
  const uses = rows.map(
    (_, row) => `big.clicks('e${row * 4 + 1}'); big.value('e${row * 4 + 2}').next(1);`,
  );
  return `${PRELUDE} const big = connection.show(tau.column(${rows})); ${uses.join('\n')}`;
}

describe('the types of a view', function () {
  this.timeout(120_000);

  it('allow what is right, and refuse a misspelt id or a value of the wrong type', () => {
    const wrong = WRONG.map((line) => `// @ts-expect-error\n${line};`).join('\n');
    expect(compile({ sample: PRELUDE + RIGHT + wrong }).errors).to.deep.equal([]);
  });

  it('take little work for a layout of 200 ids', () => {
    const { errors, instantiations } = compile({ sample: layoutOf(200) });
    expect(errors).to.deep.equal([]);
    // The compiler gives up at 5,000,000 in one expression.
    expect(instantiations).to.be.below(250_000);
  });
});
