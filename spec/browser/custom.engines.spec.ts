import { expect } from 'chai';
import { BehaviorSubject, Subject } from 'rxjs';
import { custom, stack } from '../../lib';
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
