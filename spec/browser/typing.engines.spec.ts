import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, numberInput, stack, textInput } from '../../lib';
import { byId, eventually, inEachEngine, openIn, valueIn } from '../support/engines';
import { collect, until } from '../support/wait';

const FIELD = byId('field', ':is(input, textarea)');

inEachEngine('typing', (engine) => {
  it('keeps every character and the caret, under latency and a program that rewrites', async () => {
    const value = new BehaviorSubject('[]');
    value.subscribe((text) => text.includes('x') && value.next(text.replaceAll('x', 'X')));
    const { tab } = await openIn(engine, (c) => c.show(stack(textInput({ id: 'field', value }))), {
      network: { delayMs: 60 },
    });
    await tab.click(FIELD);
    await tab.press('End');
    await tab.press('ArrowLeft');
    await tab.type('six foxes mix wax');
    const both = async () => [value.value, await valueIn(tab, FIELD)];
    await eventually(both, Array(2).fill('[siX foXes miX waX]'));
    await tab.type('!');
    await eventually(both, Array(2).fill('[siX foXes miX waX!]'));
  });

  it('sends several lines before the click that reports them', async () => {
    const panel = stack(
      textInput({ id: 'field', multiline: true, notify: false }),
      button({ id: 'send', note: 'Send', reports: ['field'] }),
    );
    const sent = [];
    const { tab } = await openIn(engine, (connection) => {
      const ui = connection.show(panel);
      ui.clicks('send').subscribe(() => sent.push(ui.value('field').value));
    });
    await tab.click(FIELD);
    await tab.type('one');
    await tab.press('Enter');
    await tab.type('two');
    await tab.click(byId('send', 'button'));
    await eventually(() => sent, ['one\ntwo']);
  });

  it('marks a number that is out of bounds, and never sends it', async () => {
    const value = new BehaviorSubject(5);
    const values = collect(value);
    const { tab, server } = await openIn(engine, (connection) =>
      connection.show(stack(numberInput({ id: 'field', value, max: 10 }))),
    );
    await tab.click(FIELD);
    await tab.press('End');
    await tab.type('0');
    await tab.press('Enter');
    await tab.waitFor('[aria-invalid=true]');
    await tab.click(FIELD);
    await tab.press('Home');
    await tab.type('0.');
    await tab.press('Enter');
    await until(() => value.value === 0.5);
    expect([values.includes(50), server.errors]).to.deep.equal([false, []]);
  });

  it('keeps the focus and the caret when the layout is shown again', async () => {
    const value = new BehaviorSubject('ad');
    const panel = (note) => stack(button({ note }), textInput({ id: 'field', value }));
    const { tab, server } = await openIn(engine, (connection) => connection.show(panel('Old')));
    await tab.click(FIELD);
    await tab.press('End');
    await tab.press('ArrowLeft');
    await tab.type('b');
    await eventually(() => value.value, 'abd');
    server.connections[0].show(panel('New'));
    await tab.waitForText('New');
    await tab.type('c');
    await eventually(() => value.value, 'abcd');
  });
});
