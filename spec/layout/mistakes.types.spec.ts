import { expect } from 'chai';
import { compile } from '../support/compile';

const PRELUDE = `
  import { BehaviorSubject, Subject } from 'rxjs';
  import * as tau from 'rx-tau';
  declare const connection: tau.Connection, strings: string[], n$: BehaviorSubject<number>;
  declare const ab$: BehaviorSubject<'a' | 'b'>, abs$: BehaviorSubject<('a' | 'b')[]>;
  const text = tau.label({ id: 'status' });
  const ui = connection.show(tau.column(text, tau.toggle({ id: 'on' })));
`;

/** What the first line of each error says. */
const MISTAKES = {
  [`tau.select({ options: ['a'], lok: 'buttons' })`]: /Did you mean to write 'look'/,
  [`tau.select({ options: ['a'], multiple: true, look: 'button' })`]: /Did you mean '"buttons"'/,
  [`tau.select({ options: ['a'], value: 'b' })`]: /Type '"b"' is not assignable to type '"a"/,
  [`tau.card({ titel: 'a' }, text)`]: /Did you mean to write 'title'/,
  [`tau.layout({ tabs: true }, text)`]: /is not assignable to parameter of type 'Page</,
  [`tau.layout(tau.page('a', text), text)`]: /is not assignable to parameter of type 'Page</,
  [`tau.layout(text)`]: /ElementsGoInAPage/,
  [`tau.layout({ tab: true }, tau.page('a', text))`]: /Did you mean to write 'tabs'/,
  [`ui.value('status')`]: /'"status"' is not assignable .*IdOfAnElementWith<"value">/,
  [`ui.clicks('on')`]: /IdOfAnElementWith<"clicks">/,
  [`tau.textInput({ value: ab$ })`]: /'BehaviorSubject<"a" \| "b">' is not assignable/,
  [`tau.select({ options: ['a', 'b', 'c'], value: ab$ })`]: /'BehaviorSubject<"a" \| "b">' is not/,
  [`tau.select({ options: ['a', 'c'], multiple: true, value: abs$ })`]:
    /'BehaviorSubject<.*' is not/,
  [`tau.numberInput({ optional: true, value: n$ })`]: /'BehaviorSubject<number>' is not assignable/,
};

/** Narrow subjects that no client can give a wrong value, and calls that name or pass on types. */
const RIGHT = `
  tau.textInput({ value: ab$, enabled: false });
  tau.textInput({ value: new Subject<'a'>() });
  tau.slider({ value: new BehaviorSubject<1 | 2 | 3>(1), min: 1, max: 3 });
  tau.select({ options: strings, value: ab$ });
  tau.select({ options: ['a'], value: ab$ });
  tau.select({ options: ['a', 'b'], multiple: true, value: abs$ });
  declare const one: tau.SelectProps<'one', 'a'>, some: tau.MultipleSelectProps<'some', 'a'>;
  declare const name: tau.TextInputProps<'name'>;
  const all = connection.show(tau.row(
    tau.select(one), tau.select(some), tau.textInput(name),
    tau.select<'a' | 'b', 'named'>({ id: 'named', options: ['a'], multiple: true, onChange: (list) => list.join() }),
  ));
  all.value('one').next('a');
  all.value('some').next(['a']);
  all.value('named').next(['b']);
  const choose = <T extends string>(options: T[], value: BehaviorSubject<T>) => tau.select({ options, value });
  const tick = <T extends string>(options: T[]) => tau.select<T>({ options, multiple: true });
  declare const pages: tau.Page[];
  tau.layout(...pages);
  const paged = <E extends tau.Entry>(root: tau.Element<E>): tau.Layout<E, 'a'> => tau.layout(tau.page('a', root));
  const two = connection.show(tau.layout(tau.page('a', text), tau.page('b', tau.toggle({ id: 'on' }))));
  two.note('status').next(two.page.value);
  two.page.next('a');
  two.value('on').next(true);
  connection.valueUpdate$.subscribe(({ value }) => {
    const kept: tau.Value = value;
    const list: typeof value = ['a', 1];
  });
`;

/** Generic functions around the builders, as programs for the first releases have them. */
const WRAPPERS = `
  const on = tau.toggle({ id: 'on' }), home = tau.page('home', on);
  const ofTuple = <P extends readonly tau.Page[]>(...pages: P) => tau.layout(...pages);
  const ofList = <P extends tau.Page>(...pages: P[]) => tau.layout(...pages);
  const ofOne = <P extends tau.Page>(page: P) => tau.layout(page);
  const ofMore = <P extends tau.Page[]>(...pages: P) => tau.layout(home, ...pages);
  const named = <P extends readonly tau.Page[]>(props: tau.LayoutProps<P[number]['id']>, ...pages: P) =>
    [tau.layout<P>(props, ...pages), tau.layout<P>(...pages)];
  const typed = <Id extends string, E extends tau.Entry>(props: tau.LayoutProps<Id>, page: tau.Page<Id, E>): tau.Layout<E, Id> =>
    tau.layout(props, page);
  const inCard = <C extends tau.Child>(child: C) => tau.card(child);
  const twice = <C extends tau.Child>(child: C) => tau.row(child, child);
  const field = <T extends string>(value: BehaviorSubject<T>) => tau.textInput({ value });
  const values: boolean[] = [
    connection.show(ofTuple(home)).value('on').value,
    connection.show(ofList(home)).value('on').value,
    connection.show(ofOne(home)).value('on').value,
    connection.show(inCard(on)).value('on').value,
  ];
  const shown: 'home' = connection.show(ofTuple(home)).page.value;
  const root: Parameters<typeof tau.page>[1] = on;
  const made: ReturnType<typeof tau.page> = home;
  declare const untyped: any;
  connection.show(tau.layout(tau.page('a', untyped))).value('anything');
  const withBars: tau.LayoutProps = { header: text, footer: [on] };
`;

describe('the compiler', function () {
  this.timeout(120_000);

  it('names a mistake in the first line of its error, and allows what is right', () => {
    const lines = Object.keys(MISTAKES);
    const { errors } = compile({
      right: PRELUDE + RIGHT,
      wrappers: PRELUDE + WRAPPERS,
      wrong: PRELUDE + lines.join(';\n'),
    });
    const firstLines = errors.map((error) => error.split('\n')[0]);
    expect(firstLines).to.have.length(lines.length, firstLines.join('\n'));
    lines.forEach((line, at) => expect(firstLines[at], line).to.match(MISTAKES[line]));
  });
});
