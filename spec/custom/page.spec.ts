import { expect } from 'chai';
import { BehaviorSubject, of, range, Subject } from 'rxjs';
import { button, column, custom, label, stack } from '../../lib';
import { fingersOn, offline, online, openApp, pointIn, setHidden } from '../support/browser';
import { byId, eventually, inEachEngine, openIn } from '../support/engines';
import { collect, until } from '../support/wait';
import { COUNTER as module, fileWith } from '../support/widgets';

inEachEngine('a custom widget', (engine) => {
  const inside = (tab, id, selector, prop) =>
    tab.evaluate(
      (host, selector, prop) => {
        const found = document.querySelector(host)?.shadowRoot?.querySelector(selector);
        return found && (found[prop] ?? getComputedStyle(found)[prop]);
      },
      byId(id, '> div'),
      selector,
      prop,
    );

  it('shows and sets state, and exchanges messages and bytes', async () => {
    const [count, messages, heard] = [new BehaviorSubject(1), new Subject(), []];
    const onMessage = (...message) => heard.push(message);
    const widget = custom({ id: 'w', module, state: { count }, messages, onMessage });
    const { tab } = await openIn(engine, (connection) => connection.show(widget), { path: '/a/b' });
    await eventually(() => inside(tab, 'w', 'button', 'textContent'), 'Count 1');
    await tab.click(byId('w'));
    await eventually(() => count.value, 2);
    count.next(9);
    await eventually(() => inside(tab, 'w', 'button', 'textContent'), 'Count 9');
    messages.next({ content: { a: 'é' }, buffers: [Buffer.from([0, 200])] });
    await eventually(() => heard, [[{ a: 'é' }, [Buffer.from([0, 200])]]]);
  });

  it("keeps its styles, however it adds them, and reads the theme's", async () => {
    const styled = fileWith(`
      const style = (text) => Object.assign(document.createElement('style'), { textContent: text });
      document.head.appendChild(style('i, body { opacity: 0.5 }'));
      export default { render({ el }) {
        el.innerHTML = '<style>b { opacity: 0.25 }</style><b>b</b><i>i</i><u style="opacity: 0.75">u</u><s>s</s><p>p</p>';
        const late = style('');
        document.head.prepend(late);
        setTimeout(() => late.sheet.insertRule('s { opacity: 0.125 }'));
      } };`);
    const css = fileWith(':root { --own: var(--tau-accent) } .light p, body { color: var(--own) }');
    const plain = fileWith(`export const render = ({ el }) => void (el.innerHTML = '<i>i</i>');`);
    const both = stack(
      custom({ id: 'w', module: styled, css, color: '#010203' }),
      custom({ id: 'other', module: plain }),
    );
    const { tab } = await openIn(engine, (connection) => connection.show(both));
    for (const [tag, opacity] of Object.entries({ b: 0.25, i: 0.5, u: 0.75, s: 0.125 }))
      await eventually(() => inside(tab, 'w', tag, 'opacity'), String(opacity));
    expect(await inside(tab, 'w', 'p', 'color')).to.equal('rgb(1, 2, 3)');
    await eventually(() => inside(tab, 'other', 'i', 'opacity'), '1');
    expect(await tab.evaluate(() => getComputedStyle(document.body).opacity)).to.equal('1');
  });

  it('costs only its own box when it fails, and is reported', async () => {
    const faults = {
      syntax: ['export default {', /SyntaxError/],
      top: ['null.a;', /TypeError/],
      empty: ['export const a = 1;', /must export \{ render \}/],
      relative: ['import "./helper.js";', /must be one file/],
      initialize: ['export default { async initialize() { throw new Error("Early"); } };', /Early/],
      render: ['export default () => ({ render() { throw "Plain"; } });', /Plain/],
    };
    const timer = fileWith(
      'export default { render() { setTimeout(() => { throw new Error("Late"); }); } };',
    );
    const broken = Object.entries(faults).map(([id, [text]]) =>
      custom({ id, module: fileWith(text) }),
    );
    const good = custom({ id: 'w', module, state: { count: 1 } });
    let errors;
    function app(connection) {
      errors = collect(connection.clientError$);
      connection.show(stack(broken, custom({ id: 'timer', module: timer }), good));
    }
    const { tab } = await openIn(engine, app, { allow: /./ });
    await until(() => errors.length === broken.length + 1);
    const messageOf = (id) => errors.find((error) => error.id === id)?.message;
    for (const [id, [, pattern]] of Object.entries(faults)) {
      expect(messageOf(id), id).to.match(pattern);
      await tab.waitForText('could not be shown', byId(id));
    }
    expect(messageOf('timer')).to.include('Late');
    await eventually(() => inside(tab, 'w', 'button', 'textContent'), 'Count 1');
  });
});

describe('a custom widget in the page', () => {
  async function open(props, options?) {
    const heard = [];
    const count = new BehaviorSubject(0);
    const widget = custom({
      module,
      state: { count },
      onMessage: (content) => heard.push(content),
      ...props,
    });
    const opened = await openApp((connection) => connection.show(widget), options);
    const shows = (text) => opened.page.getByText(text, { exact: true }).waitFor();
    return { ...opened, heard, count, shows };
  }

  it('is initialized, rendered and cleaned up in order, and outlives a layout by its id', async () => {
    const module = fileWith(`
      const log = (entry) => void (window.log ??= []).push(entry);
      export default async () => ({
        async initialize({ signal }) {
          await new Promise((done) => setTimeout(done, 20));
          log('initialize');
          return () => log('end ' + signal.aborted);
        },
        async render({ model, host, signal }) {
          const [kept, dropped] = [() => log(model.get('n')), () => log('dropped')];
          model.on('change:n', kept);
          model.on('change:n', dropped);
          model.off(null, dropped);
          log(await host.getWidget('anywidget:a').catch(() => 'render'));
          return () => log('unrender ' + signal.aborted);
        },
      });`);
    const shown = new BehaviorSubject(custom({ id: 'w', module, state: { n: 1 } }));
    const { page } = await openApp((connection) =>
      shown.subscribe((each) => connection.show(each)),
    );
    const log = () => page.evaluate('window.log');
    await eventually(log, ['initialize', 'render']);
    shown.next(custom({ id: 'w', module, state: { n: 2 } }));
    await eventually(log, ['initialize', 'render', 2]);
    shown.next(label('Gone'));
    await eventually(log, ['initialize', 'render', 2, 'unrender true', 'end true']);
  });

  it('sends only what is saved, the last of a loop, and before a later message', async () => {
    const seen = [];
    const { page, count, shows } = await open({ onMessage: () => seen.push('message') });
    count.subscribe((value) => seen.push(value));
    await shows('Count 0');
    await page.evaluate(() => {
      const [model] = window.models;
      model.set('count', -1);
      model.send(null);
      for (let n = 1; n <= 20_000; n++) {
        model.set('count', n);
        model.save_changes();
      }
      model.send(null);
    });
    await eventually(() => seen, [0, 'message', 20_000, 'message']);
    await page.evaluate(
      () => (window.models[0].set('count', 'text'), window.models[0].save_changes()),
    );
    await shows('Count 20000');
  });

  it('never lets an old value overwrite a newer edit, saved or not', async () => {
    const messages = new Subject();
    const { page, proxy, count, heard, shows } = await open({ messages });
    await shows('Count 0');
    proxy.stall();
    count.next(50);
    await page.evaluate(() => {
      const [model] = window.models;
      window.seen = [];
      model.on('change:count', () => window.seen.push(model.get('count')));
      model.set('count', 1);
      model.save_changes();
    });
    proxy.flow();
    await eventually(() => count.value, 1);
    await page.evaluate(() => {
      const [model] = window.models;
      model.set('count', 2);
      model.on('msg:custom', () => model.save_changes());
    });
    count.next(60);
    messages.next('save');
    await eventually(() => [heard, count.value], [['save'], 2]);
    expect(await page.evaluate('window.seen')).to.deep.equal([1, 2]);
  });

  it('gets the messages that came while it was fetched, again and again, and none after a reload', async () => {
    let refusals = 3;
    const before = (page) =>
      page.route(/\/widget\//, (route) => (refusals-- > 0 ? route.abort() : route.continue()));
    const messages = new Subject();
    const { page, heard, shows } = await open({ messages }, { before });
    range(1, 3).subscribe((n) => messages.next(n));
    await eventually(() => heard, [1, 2, 3]);
    await page.reload();
    await shows('Count 0');
    messages.next(4);
    await eventually(() => heard, [1, 2, 3, 4]);
  });

  it('may wait for an answer before it renders, or listen only some time after', async () => {
    const messages = new Subject();
    const asking = fileWith(`export default {
      initialize: ({ model }) => new Promise((done) => (model.on('msg:custom', done), model.send('?'))),
      render: ({ el }) => void el.append('Answered'),
    };`);
    const late = fileWith(`export default {
      render: ({ model, el }) => void setTimeout(() => model.on('msg:custom', (text) => el.append(text)), 50),
    };`);
    const { page } = await openApp((connection) =>
      connection.show(
        stack(
          custom({ module: asking, messages, onMessage: () => messages.next('!') }),
          custom({ module: late, messages: of('Ear', 'ly') }),
        ),
      ),
    );
    for (const text of ['Answered', 'Early']) await page.getByText(text).waitFor();
  });

  it('does nothing while offline, and lets go of a finger when the page is hidden', async () => {
    const { page, proxy, count, heard, shows } = await open({});
    await shows('Count 0');
    const fingers = await fingersOn(page);
    await fingers.down(1, await pointIn(page.getByText('Count')));
    await shows('Count 1');
    await setHidden(page, true);
    await eventually(() => heard, ['cancelled']);
    await fingers.up(1);
    await setHidden(page, false);
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    await page.evaluate(() => {
      const [model] = window.models;
      model.set('count', 7);
      model.save_changes();
      model.send('lost');
    });
    await shows('Count 1');
    proxy.isDown = false;
    await online(page);
    await page.evaluate(() => window.models[0].send('back'));
    await eventually(() => [heard, count.value], [['cancelled', 'back'], 1]);
  });

  it('ignores a tap that was meant for what it has replaced', async () => {
    const [count, isFirst] = [new BehaviorSubject(0), new BehaviorSubject(true)];
    const first = button({
      note: 'Next',
      visible: isFirst,
      onClick: () => (isFirst.next(false), isSecond.next(true)),
    });
    const isSecond = new BehaviorSubject(false);
    const widget = custom({ module, state: { count }, visible: isSecond });
    const { page } = await openApp((connection) => connection.show(column(first, widget)));
    await page.waitForFunction('window.models');
    // However busy the machine is, for the page the second tap follows at once.
    await page.evaluate(() => void (performance.now = () => 1e6));
    const { x, y } = await pointIn(page.getByText('Next').first());
    await page.touchscreen.tap(x, y);
    await page.getByText('Count 0').waitFor();
    await page.touchscreen.tap(x, y);
    await page.touchscreen.tap(x, y + 100);
    await eventually(() => count.value, 1);
    expect(await page.getByText('Count').textContent()).to.equal('Count 1');
  });
});
