import { expect } from 'chai';
import { BehaviorSubject, of, range, Subject } from 'rxjs';
import { button, column, custom, label, stack } from '../../lib';
import { fingersOn, offline, online, openApp, pointIn, setHidden } from '../support/browser';
import { eventually } from '../support/engines';
import { COUNTER as module, fileWith } from '../support/widgets';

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
    await page.evaluate(() => void (performance.now = () => 2e6));
    await page.touchscreen.tap(x, y + 100);
    await eventually(() => count.value, 1);
    expect(await page.getByText('Count').textContent()).to.equal('Count 1');
  });
});
