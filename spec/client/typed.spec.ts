import { expect } from 'chai';
import { readTyped } from '../../lib/client/typed';
import { PLAIN, speechFor, spoken } from '../../lib/protocol/language';
import { cleanUp } from '../support/hooks';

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
      '1,234.5': 1234.5,
      '12,34,567': 1234567,
      '1 200': 1200,
      '٣٫٥': 3.5,
      '۱۲۰': 120,
    };
    for (const [text, value] of Object.entries(spellings))
      expect(read(text), text).to.deep.equal({ value });
  });

  it('is read as the phone writes numbers', () => {
    spoken.now = speechFor('de-DE', {});
    cleanUp(() => void (spoken.now = PLAIN));
    const spellings = { '1.234,5': 1234.5, '1,200': 1.2, '1.5': 1.5, '1.200.000': 1_200_000 };
    for (const [text, value] of Object.entries(spellings))
      expect(read(text), text).to.deep.equal({ value });
    expect(read('1.200').fault).to.equal('Write 1200 or 1,200');
    expect(read('1,234.5').fault).to.equal('Enter a number');
    expect(read('3', { max: 2.5 }).fault).to.equal('Must be at most 2,5');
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
    for (const text of ['1,23.5', '1.234,5', '0x10', 'NaN', '1 2'])
      expect(read(text), text).to.deep.equal({ fault: 'Enter a number', isUnfinished: false });
  });
});

describe('what is typed into a date field', () => {
  it('is unfinished until the year has its four digits', () => {
    const read = (text) => readTyped({ kind: 'dateInput' }, text);
    for (const year of ['0002', '0020', '0202'])
      expect(read(`${year}-05-01`), year).to.include({ isUnfinished: true });
    expect(read('2026-05-01')).to.deep.equal({ value: '2026-05-01' });
  });
});
