import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import * as t from 'io-ts';
import { BehaviorSubject, NEVER, of } from 'rxjs';
import { button, column, custom, label, pad, slider } from '../../lib';
import { browserClient } from '../support/clients';
import { request } from '../support/http';
import { showing } from '../support/phone';
import { start } from '../support/server';
import { collect, rejection, turns, until } from '../support/wait';
import { COUNTER as module, fileWith } from '../support/widgets';

async function show(props, options?) {
  const shown = await showing(custom({ id: 'w', module, ...props }), options);
  return { ...shown, widget: options ? undefined : shown.phone.widget('w') };
}
const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));

describe('the state of a custom widget', () => {
  it('holds any JSON, both ways, and only its latest value is sent', async () => {
    const value = new BehaviorSubject<unknown>(0);
    const state = { value, fixed: { a: [1] }, none: null, late: NEVER };
    const { widget, sent, connection, codes } = await show({
      state,
      accepts: { value: () => true },
    });
    const updates = collect(connection.valueUpdate$);
    expect(['fixed', 'none', 'late'].map(widget.get)).to.deep.equal([{ a: [1] }, null, null]);
    for (const json of [null, false, '', { x: 1, y: 2 }, [[null]], 1.5]) {
      await widget.set('value', json);
      expect([value.value, sent()]).to.deep.equal([json, []]);
      value.next('skipped');
      value.next([json]);
      await turns();
      expect(sent().map(({ type }) => type)).to.deep.equal(['SetJsonValue']);
      expect(widget.get('value')).to.deep.equal([json]);
    }
    value.next(null);
    await turns();
    expect([widget.get('value'), updates, codes()]).to.deep.equal([null, [], []]);
  });

  it('follows a value that is changed in place, even while it is being edited', async () => {
    const list = new BehaviorSubject([1]);
    const { widget } = await show({ state: { list } });
    list.value.push(2);
    list.next(list.value);
    await turns();
    expect(widget.get('list')).to.deep.equal([1, 2]);
    list.subscribe((items) => items.splice(2).length > 0 && list.next(items));
    await widget.set('list', [7, 8, 9]);
    expect(widget.get('list')).to.deep.equal([7, 8]);
  });

  it('puts right all that the page may not set', async () => {
    const own = (value) => new BehaviorSubject(value);
    const state = {
      ...{ fixed: 1, stream: of(1), count: own(1), list: own([]), map: own({}), none: own(null) },
      ...{ word: own('a'), later: own(1), point: own({ x: 0 }) },
    };
    const accepts = {
      word: (value) => value.startsWith('a'),
      later: () => Promise.reject(new Error('No')),
      point: t.strict({ x: t.number }),
    };
    const { widget } = await show({ state, accepts });
    const wrong = [
      ...[
        ['fixed', 2],
        ['stream', 2],
        ['count', '2'],
        ['count', null],
        ['list', {}],
        ['map', []],
      ],
      ...[
        ['map', null],
        ['none', {}],
        ['word', 'b'],
        ['word', null],
        ['later', 2],
        ['point', {}],
      ],
      ['list', nested(65)],
      ['map', JSON.parse('{"a":{"__proto__":{"isAdmin":true}}}')],
    ];
    for (const [key, value] of wrong) {
      const before = widget.get(key);
      expect((await rejection(widget.set(key, value))).code, key).to.equal('refused-input');
      expect([widget.get(key), state[key].value ?? before]).to.deep.equal([before, before]);
    }
    expect((await rejection(widget.set('fixed', 2))).message).to.include('BehaviorSubject');
    await widget.set('word', 'ab');
    await widget.set('point', { x: 1, extra: 2 });
    expect([state.word.value, state.point.value]).to.deep.equal(['ab', { x: 1 }]);
    expect(widget.get('point')).to.deep.equal({ x: 1 });
  });

  it('leaves out an emission that is not JSON, and names its key', async () => {
    const value = new BehaviorSubject<unknown>(1);
    const { widget, phone } = await show({ state: { value } });
    const circle = [];
    circle.push(circle, circle);
    for (const bad of [NaN, new Map(), circle, 1n, [() => 1]]) value.next(bad);
    await turns();
    expect([widget.get('value'), phone.errors.length]).to.deep.equal([1, 5]);
    expect(phone.errors[0].message).to.include('the state "value" of the custom "w"');
  });

  it('refuses JSON too deep to compare, as every input does', async () => {
    const server = await start((connection) => connection.show(pad({ id: 'stick' })));
    const client = await browserClient(server.port);
    const value = '['.repeat(100_000) + ']'.repeat(100_000);
    const sent = collect(server.connections[0].outbound);
    client.ws.send(`{"type":"JsonValueInfoAutoUpdate","id":"stick","value":${value}}`);
    await until(() => sent.some(({ type }) => type === 'SetPointValue'));
  });
});

describe('the fallback of a custom widget', () => {
  const level = new BehaviorSubject(3);
  const fallback = column(button({ id: 'go', note: 'Go' }), slider({ id: 'level', value: level }));

  it('works on TAU as any other element, in place of state and messages', async () => {
    const props = { state: { level }, messages: of(1, 2), fallback };
    const { phone, ui, codes } = await show(props, { kind: 'tau' });
    const clicks = collect(ui.clicks('go'));
    await phone.click('go');
    await phone.set('level', 4);
    expect([clicks.length, level.value]).to.deep.equal([1, 4]);
    level.next(5);
    await turns();
    expect([phone.value('level'), codes()]).to.deep.equal([5, []]);
    expect((await show({}, { kind: 'tau' })).phone.text()).to.equal('This needs a browser.');
  });

  it('is never sent to a browser, and its view works all the same', async () => {
    const { phone, ui, codes } = await show({ fallback: [fallback, of(label('Streamed'))] });
    ui.note('go').next('Gone');
    level.next(6);
    expect(await ui.read('level')).to.equal(6);
    await turns();
    expect([phone.packets.length, codes()]).to.deep.equal([1, []]);
    expect(JSON.stringify(phone.packets)).not.to.match(/slider|button|Streamed/);
  });
});

describe('the files of a custom widget', () => {
  it('must be there when it is built, and its props must fit', () => {
    for (const [props, message] of [
      [{ module: 'no/such.js' }, /module "no\/such.js" cannot be read: there is no file \//],
      [{ module, css: 'none.css' }, /css "none.css" cannot be read/],
      [{ module: __dirname }, /not a regular file/],
      [{ module: 'https://example.com/a.js' }, /only files are read/],
      [{}, /module must be a path/],
      [{ module, state: { when: new Date() } }, /state "when" must be JSON/],
      [{ module, state: of({}) }, /state must be a plain object/],
      [{ module, state: { a: 1 }, accepts: { a: () => true } }, /"a", which is no BehaviorSubject/],
      [{ module, messages: [1] }, /messages must be an Observable/],
      [{ module, fallback: 'text' }, /fallback must be an element/],
    ])
      expect(() => custom(props)).to.throw(message);
  });

  it('are served by their hash under the path, as they were when it was built', async () => {
    const [path, css] = [fileWith('// one'), fileWith('a{}', 'any.txt')];
    const first = custom({ module: pathToFileURL(path), css });
    writeFileSync(path, '// second');
    const second = custom({ module: path });
    const { url } = await start(() => {}, { path: '/panel' });
    const get = (name) => request(`${url}widget/${name}`);
    const answers = await Promise.all(
      [first.props.module, second.props.module, first.props.css].map(get),
    );
    expect(answers.map(({ text, headers }) => [text, headers['content-type']])).to.deep.equal([
      ['// one', 'text/javascript; charset=utf-8'],
      ['// second', 'text/javascript; charset=utf-8'],
      ['a{}', 'text/css; charset=utf-8'],
    ]);
    for (const name of [path, 'widget.js', '', `${'0'.repeat(32)}.js`])
      expect((await get(name)).status).to.equal(404);
  });
});
