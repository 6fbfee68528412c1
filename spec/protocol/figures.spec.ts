import { expect } from 'chai';
import fc from 'fast-check';
import { formatExact, formatFigure, formatPercent } from '../../lib/protocol/figures';
import { scaleOf } from '../../lib/protocol/scale';

const SEEDED = { seed: 26, numRuns: 2000 };
const anyNumber = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.tuple(fc.integer(), fc.integer({ min: -14, max: 9 })).map(([n, power]) => n * 10 ** power),
);
const PREFIXES = { k: 'e3', M: 'e6', G: 'e9', T: 'e12' };
const read = (text) => Number(text.replace(/[kMGT]$/, (prefix) => PREFIXES[prefix]));

/** The text is within half a unit of its last digit, and is no negative zero. */
function expectReadsBack(text, value) {
  const [, decimals = '', power = 0] = /^-?\d+(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(text);
  const half = Number(`5e${power - decimals.length - 1}`);
  const slack = Math.abs(value) * Number.EPSILON + Number.MIN_VALUE;
  expect(Math.abs(Number(text) - value), `${text} for ${value}`).to.be.at.most(half + slack);
  expect(Object.is(Number(text), -0), text).to.equal(false);
}

describe('A figure', () => {
  it('reads back as its value, to the precision shown', () => {
    const digits = fc.option(fc.integer({ min: 0, max: 20 }), { nil: undefined });
    fc.assert(
      fc.property(anyNumber, digits, (value, digits) => {
        expectReadsBack(formatFigure(value, digits), value);
        expectReadsBack(formatExact(value), value);
      }),
      SEEDED,
    );
    fc.assert(
      fc.property(fc.double({ min: 0, max: 0.995, noNaN: true }), (share) =>
        expectReadsBack(formatPercent(share).slice(0, -1), share * 100),
      ),
      SEEDED,
    );
  });

  it('has no sign when it rounds to zero, and is a dash when it is no finite number', () => {
    const figures = [[-0.3, 0], [-0.004, 2], [-0], [-0.6, 0], [NaN], [-Infinity, 1], [null]];
    expect(figures.map((args) => formatFigure(...args)).join(' ')).to.equal('0 0.00 0 -1 – – –');
  });

  it('of a setting has no dust, and shows every step', () => {
    const settings = [[0.1 + 0.2], [12345678901], [0.125], [1e9 + 0.001, 0.001]];
    expect(settings.map((args) => formatExact(...args)).join(' ')).to.equal(
      '0.3 12345678901 0.125 1000000000.001',
    );
  });
});

describe("A chart's scale", () => {
  const labels = (low, high, bounds = {}) =>
    scaleOf(low, high, bounds, 5)
      .ticks.map(({ label }) => label)
      .join(' ');

  it('has ticks that people would choose', () => {
    expect(labels(1012.9, 1013.5)).to.equal('1013.0 1013.2 1013.4');
    expect(labels(101305, 101345)).to.equal('101310 101320 101330 101340');
    expect(labels(3, 97, { min: 0, max: 100 })).to.equal('0 50 100');
    expect(labels(0, 1.9e6)).to.equal('0 0.5M 1.0M 1.5M 2.0M');
    expect(labels(0, 40_000)).to.equal('0 10k 20k 30k 40k');
    expect(labels(0, 0)).to.equal('-1.0 -0.5 0 0.5 1.0');
    expect(labels(1e-9, 3e-9)).to.equal('1e-9 1.5e-9 2e-9 2.5e-9 3e-9');
  });

  it('has two or more ticks, distinct and exact, for any data and bounds', () => {
    const bound = fc.option(anyNumber, { nil: undefined, freq: 2 });
    const near = fc.tuple(anyNumber, fc.integer({ min: 1, max: 17 }));
    const data = fc.oneof(
      fc.tuple(anyNumber, anyNumber),
      near.map(([value, power]) => [value, value * (1 - 10 ** -power)]),
    );
    fc.assert(
      fc.property(data, bound, bound, fc.nat(20), (values, min, max, count) => {
        const [low, high] = values.sort((a, b) => a - b);
        const { ticks, place } = scaleOf(low, high, { min, max }, count);
        expect(ticks.length).to.be.within(2, Math.max(count, 5));
        expect(new Set(ticks.map(({ label }) => label)).size).to.equal(ticks.length);
        for (const { label, value } of ticks) {
          expect(read(label)).to.equal(value);
          expect(place(value)).to.be.within(0, 1);
        }
        if (min === undefined && max === undefined)
          for (const value of values) expect(place(value)).to.be.within(0, 1);
      }),
      SEEDED,
    );
  });
});
