import { expect } from 'chai';
import { readTyped } from '../../lib/client/typed';

describe('what is typed into a number field', () => {
  const read = (text, rules) => readTyped({ kind: 'numberInput', ...rules }, text);

  it('is a number in the spellings that people use', () => {
    const spellings = {
      '1,5': 1.5,
      '10.': 10,
      '.5': 0.5,
      ' -2 ': -2,
      '−3': -3,
      '１２': 12,
      '1e3': 1000,
      '0,125': 0.125,
      '-0': 0,
    };
    for (const [text, value] of Object.entries(spellings))
      expect(read(text), text).to.deep.equal({ value });
  });

  it('is unfinished, and never 0, while it is only a start', () => {
    for (const text of ['', '-', '.', '1e', '1e-'])
      expect(read(text), text).to.include({ isUnfinished: true });
  });

  it('is marked with the reason when it is ambiguous, out of bounds or no number', () => {
    expect(read('1,234').fault).to.equal('Write 1234 or 1.234');
    expect(read('11', { max: 10 }).fault).to.equal('Must be at most 10');
    expect(read('1.5', { integer: true }).fault).to.equal('Enter a whole number');
    expect(read('1e999').fault).to.equal('Too large a number');
    for (const text of ['1,234.5', '0x10', 'NaN', '1 2'])
      expect(read(text), text).to.deep.equal({ fault: 'Enter a number', isUnfinished: false });
  });
});
