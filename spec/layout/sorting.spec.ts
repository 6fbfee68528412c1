import { expect } from 'chai';
import { sortBy } from '../../lib/layout/sorting';
import { speechFor } from '../../lib/protocol/language';

const ORDERS = {
  'signed figures': ['-18 °C', '−7 °C', '-5 °C', '0 °C', '+3 °C', '21 °C'],
  fractions: ['0.125', '0.5', '1.125', '1.5', '10'],
  'fractions with a comma': ['0,125', '0,5', '1,125', '999', '1.200,5'],
  'grouped digits': ['2.5 kB', '999 kB', '1,200 kB', '12 000 kB', '1,000,000.5 kB'],
  money: ['-$5', '$0.25', '$0.5', '$12'],
  addresses: ['9.9.9.9', '10.0.0.2', '10.0.0.10', '10.1.0.1', '192.168.1.5'],
  dates: ['2025-12-31', '2026-01-05', '2026-01-20'],
  durations: ['5 min', '5 min 30 s', '10 min'],
  names: ['7 up', 'job 2', 'job 10', 'job-2', 'job-10', 'v1.9', 'v1.10'],
  'all kinds': [-1, '0.5', 2, 'a', undefined],
};

const sorted = (items, language) =>
  sortBy(items, (item) => item, 'ascending', speechFor(language, {}));

describe('sorting', () => {
  for (const [name, order] of Object.entries(ORDERS))
    it(`puts ${name} in order, in whatever language`, () => {
      for (const language of ['en', 'de', 'ar-EG'])
        expect(sorted(order.toReversed(), language), language).to.deep.equal(order);
    });

  it("follows the user's language in letters, and where the figures leave a doubt", () => {
    expect(sorted(['Zebra', 'Äpple'], 'de')).to.deep.equal(['Äpple', 'Zebra']);
    expect(sorted(['Äpple', 'Zebra'], 'sv')).to.deep.equal(['Zebra', 'Äpple']);
    expect(sorted(['1.200', '999'], 'de')).to.deep.equal(['999', '1.200']);
    expect(sorted(['999', '1.200'], 'en')).to.deep.equal(['1.200', '999']);
  });
});
