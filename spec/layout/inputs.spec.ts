import { expect } from 'chai';
import { BehaviorSubject, Subject } from 'rxjs';
import * as tau from '../../lib';
import { showing } from '../support/phone';
import { rejection } from '../support/wait';

describe('the inputs', () => {
  const mistakes = {
    'a script for a link': [() => tau.button({ href: 'javascript:alert(1)' }), /http or https/],
    'a chord for a shortcut': [() => tau.button({ shortcut: 'ctrl+s' }), /KeyboardEvent.key/],
    'a misspelt notify': [() => tau.slider({ notify: 'comit' }), /true, false or "commit"/],
    'an hour that is none': [() => tau.timeInput({ value: '24:00' }), /HH:MM/],
    'a day that is none': [() => tau.dateInput({ value: '2026-02-29' }), /YYYY-MM-DD/],
    'one value for many': [() => tau.select({ options: [1], multiple: true, value: 1 }), /a list/],
  };
  for (const [name, [build, message]] of Object.entries(mistakes))
    it(`refuse ${name}`, () => expect(build).to.throw(message));

  it('take a note alone for a button', async () => {
    const { phone } = await showing(tau.row(tau.button('Go'), tau.button(new BehaviorSubject(2))));
    expect(phone.text()).to.equal('Go\n2');
  });

  it('count equal options once, and start on the first of those that come late', async () => {
    const options$ = new Subject();
    const { phone, ui } = await showing(tau.select({ id: 'net', options: options$ }));
    options$.next(['Barn', 'House', 'Barn']);
    await phone.waitFor(() => phone.value('net') === 'Barn');
    expect(phone.prop('net', 'options').map(({ value }) => value)).to.deep.equal(['Barn', 'House']);
    expect([ui.value('net').value, phone.errors]).to.deep.equal(['Barn', []]);
  });

  it('hold a list of options in their order, and nothing else', async () => {
    const days$ = new BehaviorSubject([]);
    const { phone } = await showing(
      tau.select({ id: 'days', options: ['Mo', 'Tu', 3], multiple: true, value: days$ }),
    );
    await phone.set('days', [3, 'Mo', 3]);
    for (const wrong of [['We'], ['3'], 'Mo', [['Mo']]])
      expect((await rejection(phone.set('days', wrong))).code).to.equal('refused-input');
    expect([days$.value, phone.value('days')]).to.deep.equal([
      ['Mo', 3],
      ['Mo', 3],
    ]);
  });

  it('take only times and dates that exist, or none', async () => {
    const { phone, ui } = await showing(
      tau.row(tau.timeInput({ id: 'time' }), tau.dateInput({ id: 'date', value: '2026-01-01' })),
    );
    await phone.type('time', '23:59');
    await phone.set('date', '');
    for (const [id, wrong] of [
      ['time', '7:00'],
      ['date', '2026-04-31'],
      ['date', '2026-04'],
      ['date', 5],
    ])
      expect((await rejection(phone.set(id, wrong))).code).to.equal('refused-input');
    expect([ui.value('time').value, ui.value('date').value]).to.deep.equal(['23:59', '']);
  });

  it('give a test what it types before `type` resolves, whatever `notify` waits for', async () => {
    const { phone, ui } = await showing(
      tau.row(tau.numberInput({ id: 'n' }), tau.textInput({ id: 't', notify: 'commit' })),
    );
    await phone.type('n', '15');
    expect(ui.value('n').value).to.equal(15);
    await phone.type('t', 'ls');
    expect(ui.value('t').value).to.equal('ls');
  });
});

describe('the inputs on a TAU client', () => {
  const onTau = (content) => showing(content, { kind: 'tau' });

  it('have a button in place of Enter and of a lifted finger', async () => {
    const heard = [];
    const hear = (value) => heard.push(value);
    const { phone } = await onTau(
      tau.stack(
        tau.textInput({ id: 'line', onSubmit: hear }),
        tau.timeInput({ id: 'time', onChange: hear }),
        tau.slider({ id: 'level', notify: 'commit', direction: 'vertical', onChange: hear }),
      ),
    );
    const typed = { line: 'ls', time: '18:30', level: '40' };
    for (const [id, text] of Object.entries(typed)) await phone.type(id, text);
    expect(heard).to.deep.equal([]);
    for (const id in typed) await phone.click(`${id}/submit`);
    expect([heard, phone.errors]).to.deep.equal([['ls', '18:30', 40], []]);
  });

  it('tick several options', async () => {
    const { phone, ui } = await onTau(
      tau.select({ id: 'days', options: ['Mo', 'Tu', 'We'], multiple: true, value: ['Tu'] }),
    );
    for (const note of ['☐ We', '☐ Mo', '☑ Tu']) await phone.click(note);
    expect(ui.value('days').value).to.deep.equal(['Mo', 'We']);
  });

  it('show errors, figures and addresses as text', async () => {
    const error = new BehaviorSubject('');
    const kinds = ['checkbox', 'toggle', 'slider', 'colorInput', 'pad', 'dateInput'];
    const { phone } = await onTau(
      tau.stack(
        ...kinds.map((kind) => tau[kind]({ note: kind, error })),
        tau.select({ options: [1], error }),
        tau.slider({ note: 'Gain', figure: '−12 dB' }),
        tau.button({ note: 'Manual', href: 'https://example.com/kiln' }),
      ),
    );
    error.next('Wrong');
    await phone.waitFor(() => expect(phone.text().match(/Wrong/g)).to.have.length(7));
    expect(phone.text()).to.include('Gain: −12 dB').and.include('https://example.com/kiln');
  });
});
