import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { showing } from '../support/phone';
import { collect } from '../support/wait';

const { button, column } = tau;

describe('holding a client to the layout', () => {
  const refused = [
    ['a number above max', tau.numberInput, { value: 5, max: 10 }, 'FloatPoint', 11],
    ['a number on an open bound', tau.numberInput, { value: 5, above: 0 }, 'FloatPoint', 0],
    ['a fraction for an integer', tau.numberInput, { value: 5, integer: true }, 'FloatPoint', 1.5],
    ['text for a number', tau.numberInput, { value: 5 }, 'Text', '6'],
    ['text that is too long', tau.textInput, { value: 'ab', maxLength: 3 }, 'Text', 'abcd'],
    ['an edit of a disabled input', tau.checkbox, { value: false, enabled: false }, 'Bool', true],
    ['an edit of a hidden input', tau.toggle, { value: false, visible: false }, 'Bool', true],
    ['a slider past its end', tau.slider, { value: 5 }, 'FloatPoint', 101],
    ['what is no option', tau.select, { value: 'a', options: ['a', 'b'] }, 'Text', 'c'],
    ['what is no colour', tau.colorInput, { value: '#000000' }, 'Text', 'red'],
    ['a point off the pad', tau.pad, { value: { x: 0, y: 0 } }, 'Point', { x: 2, y: 0 }],
  ];
  for (const [name, build, props, type, value] of refused) {
    it(`refuses ${name}, and puts the client right`, async () => {
      const value$ = new BehaviorSubject(props.value);
      const { phone, connection, sent, codes } = await showing(
        build({ ...props, id: 'x', value: value$ }),
      );
      const [updates, values] = [collect(connection.valueUpdate$), collect(value$)];
      await phone.send({ type: `${type}ValueInfoAutoUpdate`, id: 'x', value });
      expect([updates, values, codes()]).to.deep.equal([[], [props.value], ['refused-input']]);
      expect(sent()[0]).to.deep.include({ id: 'x', value: props.value });
    });
  }

  for (const kind of ['browser', 'tau']) {
    it(`refuses a ${kind} client's click on what is disabled, hidden, unknown or no button`, async () => {
      const content = column(
        button({ id: 'off', enabled: false }),
        column({ visible: false }, button({ id: 'hidden' })),
        tau.label({ id: 'label' }),
        button({ id: 'ok' }),
      );
      const { phone, connection, sent } = await showing(content, { kind });
      const clicks = collect(connection.buttonClick$);
      for (const id of ['off', 'hidden', 'label', 'nope', '__proto__', 'ok'])
        await phone.send({ type: 'ButtonClick', id });
      expect(clicks).to.deep.equal(['ok']);
      expect(sent()[0]).to.deep.equal({ type: 'SetEnabled', id: 'off', enabled: false });
    });
  }

  it('snaps a slider to its steps', async () => {
    const { phone, ui } = await showing(tau.slider({ id: 's', min: 0, max: 1, step: 0.1 }));
    await phone.set('s', 0.31);
    expect([ui.value('s').value, phone.value('s')]).to.deep.equal([0.3, 0.3]);
  });

  it('follows options and bounds that are bound', async () => {
    const options$ = new BehaviorSubject(['a']);
    const { phone, ui } = await showing(tau.select({ id: 's', options: options$ }));
    options$.next(['a', 'b']);
    await phone.set('s', 'b');
    expect(ui.value('s').value).to.equal('b');
    expect(phone.prop('s', 'options')).to.have.length(2);
  });

  it('never lets a tap meant for one layout land on the next', async () => {
    const clicked = [];
    const of = (note) => button({ note, onClick: () => clicked.push(note) });
    const { phone, connection } = await showing(of('Save'));
    const id = phone.prop('Save', 'id');
    connection.show(of('Delete'));
    await phone.send({ type: 'ButtonClick', id });
    expect(clicked).to.deep.equal([]);
  });
});
