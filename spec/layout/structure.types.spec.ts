import { expect } from 'chai';
import { compile } from '../support/compile';

const PRELUDE = `
  import { BehaviorSubject, map, Observable, of } from 'rxjs';
  import * as tau from 'rx-tau';
  declare const connection: tau.Connection;
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare function is<Expected>(): <Actual>(value: Actual, ...proof: Same<Actual, Expected> extends true ? [] : [never]) => null;
  interface Job { id: number; name: string }
  declare const jobs$: Observable<Job[]>;
  declare const isAdmin: boolean;
  const settings$ = new BehaviorSubject({ host: '', port: 1, tls: false });
  const ui = connection.show(tau.stack(
    { id: 'all' },
    isAdmin && tau.button({ id: 'wipe' }),
    [tau.toggle({ id: 'on' }), [null, tau.label({ id: 'deep' })]],
    of(tau.button({ id: 'part' })),
    tau.list({ id: 'jobs', items: jobs$, key: (job) => job.id }, () => tau.button({ id: 'inRow' })),
  ));
`;

const RIGHT = `
  ui.clicks('wipe'); ui.note('deep'); ui.visible('jobs'); ui.visible('all');
  is<BehaviorSubject<boolean>>()(ui.value('on'));
  tau.list({ items: jobs$, key: (job) => job.id }, (job$, id) => [is<Observable<Job>>()(job$), is<number>()(id)]);
  tau.list({ items: ['a', 'b'] }, (_, name) => is<string>()(name));
  tau.table({
    items: jobs$, key: (job) => job.id, onSelect: (job, id) => [is<Job>()(job), is<number>()(id)],
    columns: [{ title: 'Name', cell: (job) => job.name, sort: (job) => job.id }, { title: '', cell: (job) => tau.button(job.name) }],
  });
  tau.form({
    value: settings$,
    validate: ({ port }) => ({ port: port < 1 && 'Too low', host: undefined }),
    onSubmit: (value) => is<number>()(value.port),
  }, (fields) => [is<BehaviorSubject<boolean>>()(fields.tls), tau.numberInput({ value: fields.port })]);
  tau.form({ value: { name: 'a' }, onSubmit: ({ name }) => is<string>()(name) });
  declare const partial$: BehaviorSubject<{ name?: string; port?: number; tls?: boolean; mode?: 'a' | 'b'; days?: string[] }>;
  tau.form({ value: partial$, validate: async ({ name }) => ({ name: !name && 'Enter a name' }) }, (fields) => [
    tau.textInput({ value: fields.name }), tau.numberInput({ value: fields.port }), tau.slider({ value: fields.port }),
    tau.toggle({ value: fields.tls }), tau.select({ value: fields.days, options: ['Mon'], multiple: true }),
    tau.select({ value: fields.mode, options: ['a', 'b'], onChange: (mode) => is<'a' | 'b'>()(mode) }),
  ]);
  tau.numberInput({ optional: true, value: new BehaviorSubject<number | null>(null), onChange: (n) => is<number | null>()(n) });
  is<BehaviorSubject<number | null>>()(connection.show(tau.numberInput({ id: 'n', optional: true })).value('n'));
  is<BehaviorSubject<number>>()(connection.show(tau.stack(tau.numberInput({ id: 'n' }))).value('n'));
  tau.slider({ onChange: (value) => is<number>()(value) });
  tau.select({ options: ['a', 'b'], onChange: (value) => is<'a' | 'b'>()(value) });
  is<Promise<string | undefined>>()(connection.dialog<string>({}, (close) => tau.button({ onClick: () => close() })));
  is<Promise<number | undefined>>()(connection.dialog({}, (close: (n: number) => void) => tau.slider({ onChange: close })));
  connection.show(jobs$.pipe(map(({ length }) => length > 0 && tau.label(length))));
  const wrap = <E extends tau.Entry>(child: tau.Element<E>) => tau.card({ title: 'Wrapped' }, child);
  connection.show(wrap(tau.button({ id: 'inside' }))).clicks('inside');
  const panel = <P extends tau.CardProps>(props: P) => [tau.card(props, tau.label('')), tau.card({ ...props })];
  const all = <C extends tau.Element[]>(...children: C): tau.Element => tau.column(...children);
  const one = <C extends tau.Element>(child: C): tau.Element => tau.column(tau.label(''), child);
  connection.valueUpdate$.subscribe(({ value }) => typeof value === 'object' && value.x + value.y > 0);
  declare const rows: tau.Element[];
  tau.column(...rows, tau.label(''));
`;

const WRONG = [
  `ui.clicks('inRow')`,
  `ui.clicks('part')`,
  `tau.list({ items: jobs$ }, () => null)`,
  `tau.list({ items: jobs$, key: (job) => job.di }, () => null)`,
  `tau.table({ items: jobs$, key: (job) => job.id, columns: [{ title: '', cell: (job) => job.nmae }] })`,
  `tau.form({ value: settings$ }, (fields) => tau.numberInput({ value: fields.prot }))`,
  `tau.form({ value: settings$ }, (fields) => tau.numberInput({ value: fields.host }))`,
  `tau.form({ value: settings$, validate: () => ({ prot: 'Wrong' }) })`,
  `connection.dialog<string>({}, (close) => tau.slider({ onChange: close }))`,
  `tau.card({ title: 'a', titel: 'b' })`,
  `tau.stack({ tone: 'pink' })`,
  `tau.stack(tau.label(''), { id: 'late' })`,
  `tau.stack(of('text'))`,
  `tau.card(tau.label)`,
];

describe('the types of structure that changes', function () {
  this.timeout(120_000);

  it('infer items, fields and results, and refuse what is misspelt, in a line or two', () => {
    const wrong = WRONG.map((line) => `// @ts-expect-error\n${line};`).join('\n');
    const child = `${PRELUDE} tau.stack(tau.label(''), 'text'); tau.card({ title: '' }, 5);`;
    const { errors } = compile({ sample: PRELUDE + RIGHT + wrong, child });
    expect(errors.filter((text) => !text.startsWith('child'))).to.deep.equal([]);
    expect(errors).to.have.length(2);
    for (const text of errors)
      expect(text.trim()).to.match(/^[^\n]{0,200}'Child[^\n]{0,200}(\n.*)?$/);
  });
});
