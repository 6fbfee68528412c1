import { expect } from 'chai';
import { of } from 'rxjs';
import * as tau from '../../lib';
import { showing } from '../support/phone';

const { button, column, label, layout, numberInput, page, row, split, textInput } = tau;

describe('the layout builders', () => {
  const faults = {
    'a repeated id': [
      () => layout(page('p', row(label({ id: 'x' }), button({ id: 'x' })))),
      /"x".*repeated/,
    ],
    'an id repeated on another page': [
      () => layout(page('a', label({ id: 'x' })), page('b', label({ id: 'x' }))),
      /"x".*repeated/,
    ],
    'a repeated page': [
      () => layout(page('a', label('')), page('a', label(''))),
      /"a" is repeated/,
    ],
    'a semicolon in an id': [() => label({ id: 'a;b' }), /label "a;b".*illegal/],
    'a line break in an id': [() => button({ id: 'a\nb' }), /illegal/],
    'the id CommandEnd': [() => page('CommandEnd', label('')), /illegal/],
    'a goTo with no page': [
      () => layout(page('p', button({ note: 'Next', goTo: 'q' }))),
      /button that says "Next".*"q"/,
    ],
    'a start with no page': [() => layout({ start: 'q' }, page('p', label(''))), /start.*"q"/],
    'reports of what is no input': [
      () => layout(page('p', button({ id: 'b', reports: ['b'] }))),
      /"b".*no such input/,
    ],
    'a ratio above 1': [
      () => split({ id: 's', ratio: 1.5 }, label(''), label('')),
      /split "s".*ratio.*1\.5/,
    ],
    'a split of one child': [() => split({}, label('')), /two children, not 1/],
    'min above max': [() => numberInput({ id: 'n', min: 2, max: 1 }), /"n".*contradict/],
    'bounds with no integer between': [
      () => numberInput({ integer: true, above: 1, below: 2 }),
      /contradict/,
    ],
    'both min and above': [() => numberInput({ min: 0, above: 0 }), /contradict/],
    'an empty slider': [() => tau.slider({ min: 5, max: 5 }), /contradict/],
    'a misspelt prop': [() => button({ notte: 'x' }), /no prop "notte"/],
    'a string for a number': [() => numberInput({ value: '5' }), /value must be a finite number/],
    'CSS for a colour': [() => label({ color: 'url(x)' }), /colour such as/],
    'text in a list of children': [() => column([label(''), 'x']), /child 1 must be an element/],
    'an option with no value': [() => tau.select({ options: [{ note: 'a' }] }), /its options/],
    'a page in a container': [() => column(page('a', label(''))), /page "a" \(put pages in layout/],
    'a forgotten await': [() => label(Promise.resolve('')), /await it/],
    'a builder that is not called': [() => column(label), /call it/],
    'a chart with no series': [() => tau.chart({ series: {} }), /series/],
    'a bound goTo': [() => button({ goTo: of('a') }), /must be a constant/],
  };
  for (const [name, [build, message]] of Object.entries(faults)) {
    it(`refuses ${name}, and names it`, () => {
      expect(build).to.throw(tau.TauError, message).with.property('code', 'bad-layout');
    });
  }

  it('gives immutable values, which many connections can show without sharing state', async () => {
    const shared = column(textInput({ id: 'name', value: 'start' }));
    expect(shared).to.satisfy(Object.isFrozen);
    const [a, b] = [await showing(shared), await showing(shared)];
    await a.phone.type('name', 'changed');
    expect([a.ui.value('name').value, b.ui.value('name').value]).to.deep.equal([
      'changed',
      'start',
    ]);
  });

  it('gives an id to what needs one, and never one that the program chose', async () => {
    let clicks = 0;
    const { phone } = await showing(
      row(label({ id: '#1', note: 'mine' }), button({ note: 'Go', onClick: () => clicks++ })),
    );
    await phone.click('Go');
    expect([clicks, phone.prop('Go', 'id'), phone.note('#1')]).to.deep.equal([1, '#2', 'mine']);
  });

  it('starts an input on a value that it allows', async () => {
    const { phone } = await showing(
      row(
        numberInput({ id: 'n', above: 3, integer: true }),
        tau.slider({ id: 's', min: 10, max: 20 }),
        tau.select({ id: 'o', options: [7, 8] }),
      ),
    );
    expect(['n', 's', 'o'].map(phone.value)).to.deep.equal([4, 10, 7]);
  });

  it('refuses a layout past 64 deep or 10,000 elements, and keeps the last one', async () => {
    const nested = (depth) =>
      Array.from({ length: depth - 1 }).reduce((child) => column(child), label('deep'));
    const wide = (count) => column(...Array.from({ length: count - 1 }, () => label('')));
    const { connection, phone } = await showing(wide(10_000));
    connection.show(nested(64));
    expect(() => connection.show(nested(65))).to.throw(/layoutDepth/);
    expect(() => connection.show(wide(10_001))).to.throw(/layoutElements/);
    await phone.waitFor(() => phone.text() === 'deep');
  });
});
