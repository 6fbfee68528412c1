import { expect } from 'chai';
import { BehaviorSubject, Subject } from 'rxjs';
import * as tau from '../../lib';
import { showing } from '../support/phone';
import { collect, turns } from '../support/wait';

const onTau = (content, options) => showing(content, { kind: 'tau', ...options });

describe('the stand-ins for a TAU client', () => {
  it('make a slider a bounded number input with steppers', async () => {
    const { phone, ui } = await onTau(
      tau.slider({ id: 's', note: 'Speed', value: 10, max: 20, step: 5 }),
    );
    expect(['kind', 'min', 'max'].map((name) => phone.prop('s', name))).to.deep.equal([
      'numberInput',
      0,
      20,
    ]);
    await phone.click('+');
    expect([ui.value('s').value, phone.value('s')]).to.deep.equal([15, 15]);
    await phone.type('s', '5');
    expect(ui.value('s').value).to.equal(5);
  });

  it('make a select buttons, which follow its value and options', async () => {
    const options$ = new BehaviorSubject(['low', 'high']);
    const { phone, ui, connection, sent } = await onTau(tau.select({ id: 's', options: options$ }));
    const [updates, clicks] = [collect(connection.valueUpdate$), collect(connection.buttonClick$)];
    await phone.click('○ high');
    expect([updates, clicks]).to.deep.equal([[{ id: 's', value: 'high', automatic: true }], []]);
    expect(sent().map(({ note }) => note)).to.deep.equal(['○ low', '● high']);
    options$.next(['a;b', 'high']);
    await turns();
    await phone.click('○ a;b');
    expect(await ui.read('s')).to.equal('a;b');
  });

  it('make a colour three numbers, a toggle a checkbox and a pad arrows', async () => {
    const { phone, ui } = await onTau(
      tau.column(
        tau.colorInput({ id: 'c', value: '#102030' }),
        tau.toggle({ id: 't' }),
        tau.pad({ id: 'p' }),
      ),
    );
    await phone.type('c/green', '255');
    await phone.click('t');
    await phone.click('↑');
    expect(['c', 't', 'p'].map((id) => ui.value(id).value)).to.deep.equal([
      '#10ff30',
      true,
      { x: 0, y: 0.25 },
    ]);
  });

  it('make outputs labels, which change without a new layout', async () => {
    const n$ = new Subject();
    const { phone, sent } = await onTau(
      tau.stack(
        tau.progress({ note: 'Done', value: n$, max: 8 }),
        tau.readout({ note: 'Heat', value: n$, unit: 'kW' }),
        tau.chart({ series: { Load: n$ } }),
        tau.log({ lines: n$ }),
      ),
    );
    n$.next(1);
    n$.next(2);
    await turns();
    expect(phone.text().trim()).to.equal('Done: 25%\nHeat: 2 kW\nLoad: 2\n1\n2');
    expect(new Set(sent().map(({ type }) => type))).to.deep.equal(new Set(['SetNote']));
  });

  it("show a field's caption and error, and leave out what is hidden", async () => {
    const error$ = new BehaviorSubject('');
    const { phone, ui } = await onTau(
      tau.card(
        { title: 'Form' },
        tau.textInput({ id: 't', note: 'Name', error: error$ }),
        tau.label({ id: 'l', note: 'Extra', visible: false }),
      ),
    );
    expect(phone.text()).to.equal('Form\nName');
    await phone.type('t', 'kept');
    error$.next('Taken');
    ui.visible('l').next(true);
    await turns();
    expect([phone.text(), phone.value('t')]).to.deep.equal(['Form\nName\nTaken\nExtra', 'kept']);
  });

  it('make tabs buttons, and weights splits', async () => {
    const weighted = tau.row(tau.label({ id: 'wide', weight: 3 }), tau.label(''));
    const { phone, ui, codes } = await onTau(
      tau.layout({ tabs: true }, tau.page('One', tau.label('')), tau.page('Two', weighted)),
    );
    await phone.click('Two');
    expect([ui.page.value, codes()]).to.deep.equal(['Two', []]);
    expect((await ui.position('wide')).width).to.equal(270);
  });

  it('send an old client nothing newer than its version', async () => {
    const svg = '<svg viewBox="0 0 1 1"></svg>';
    const content = tau.frame(
      tau.column(
        tau.button({ note: 'b', background: '#f00', image: svg }),
        tau.image({ source: svg }),
      ),
    );
    const { phone, connection } = await onTau(content, { version: 1 });
    connection.toast('harmless');
    await turns();
    expect(phone.packets.map(({ type }) => type)).to.deep.equal(['LayoutUpdate']);
    expect(JSON.stringify(phone.packets)).not.to.match(/frame|background|image/);
  });

  it('put a client right when it uses a piece of a disabled input', async () => {
    const { phone, ui, sent } = await onTau(
      tau.select({ id: 's', options: ['a', 'b'], enabled: false }),
    );
    const id = phone.prop('○ b', 'id');
    await phone.send({ type: 'ButtonClick', id });
    expect(ui.value('s').value).to.equal('a');
    expect(sent()).to.deep.include({ type: 'SetEnabled', id, enabled: false });
  });

  it('check an edit that may have crossed a new layout in flight', async () => {
    const { phone, ui } = await onTau(tau.row(tau.textInput({ id: 't' }), tau.label({ id: 'l' })));
    ui.visible('l').next(false);
    await turns();
    await phone.send({ type: 'TextValueInfoAutoUpdate', id: 't', value: 'crossed' });
    await phone.send({ type: 'HeartbeatResponse' });
    expect(ui.value('t').value).to.equal(phone.value('t'));
  });

  it('check an edit that may have crossed a value in flight', async () => {
    const { phone, ui, sent } = await onTau(tau.textInput({ id: 't' }));
    ui.value('t').next('server');
    await turns();
    await phone.send({ type: 'TextValueInfoAutoUpdate', id: 't', value: 'client' });
    await phone.send({ type: 'HeartbeatResponse' });
    expect(sent().at(-1)).to.deep.equal({ type: 'GetValue', id: 't' });
    expect(ui.value('t').value).to.equal(phone.value('t'));
  });
});
