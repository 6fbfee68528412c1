import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject, of, Subject } from 'rxjs';
import { bars, chart } from '../../lib';
import { apply } from '../../lib/client/apply';
import { linePacket } from '../../lib/dialect/line-packets';
import { presentValue } from '../../lib/protocol/lines';
import { showing } from '../support/phone';
import { turns } from '../support/wait';

const at = (timestamp, value) => ({ timestamp, value });
const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const linesOf = (phone) => phone.prop('c', 'children');

async function showLine(props = {}) {
  const points$ = new Subject();
  const { phone, sent, codes } = await showing(
    chart({ id: 'c', series: { A: points$ }, ...props }),
  );
  /** Emits, and gives how many bytes that sent. */
  async function emit(...emissions) {
    emissions.forEach((each) => points$.next(each));
    await turns();
    return JSON.stringify(sent()).length;
  }
  return { phone, emit, codes, points: () => linesOf(phone)[0].items };
}

describe("The packets of a chart's line", () => {
  it('leave the phone with the newest points in order, however they come', async () => {
    const batches = fc.array(fc.array(fc.nat(20), { maxLength: 15 }), { maxLength: 4 });
    const property = fc.asyncProperty(
      batches,
      fc.integer({ min: 1, max: 6 }),
      async (all, keep) => {
        const { emit, points } = await showLine({ keep });
        const given = [];
        for (const times of all)
          await emit(...times.map((time) => at(time, given.push([time, given.length]) - 1)));
        expect(points()).to.deep.equal(given.sort(([a], [b]) => a - b).slice(-keep));
      },
    );
    await fc.assert(property, { numRuns: 60 });
  });

  it('turn any line into any other, for each kind of client', () => {
    const line = fc
      .array(fc.tuple(fc.nat(8), fc.constantFrom(1, 2, null)), { maxLength: 6 })
      .map((points) => points.sort(([a], [b]) => a - b));
    const features = fc.constantFrom(
      { revises: true, splices: true },
      { revises: true, splices: false },
      { revises: false, splices: false },
    );
    const property = fc.property(line, line, fc.nat(6), features, (before, items, keep, asked) => {
      const seen = (points) => points.filter(([, value]) => asked.revises || value !== null);
      const node = { kind: 'series', id: 'a', keep, items: seen(before) };
      const packet = linePacket({ ...node, items }, before, asked);
      if (packet) apply({ nodes: new Map([['a', [node]]]), display: { change() {} } }, packet);
      expect(node.items).to.deep.equal(seen(items));
      if (!asked.splices) expect(packet?.type).not.to.equal('Splice');
    });
    fc.assert(property, { numRuns: 3000 });
  });

  for (const [name, point] of [
    ['timed points', (nth) => at(nth * 100, nth % 7)],
    ['bare numbers', (nth) => (nth * nth) % 101],
  ])
    it(`hold only what is new of a sliding array of ${name}`, async () => {
      const { emit, phone } = await showLine({ keep: 10_000 });
      const window = (from) => count(5000, (nth) => point(from + nth));
      await emit(window(0));
      expect(await emit(window(2))).to.be.below(200);
      expect(phone.series('c').A).to.deep.equal(window(2).map((each) => each.value ?? each));
    });

  it('hold one point when it is older than all the others', async () => {
    const { emit } = await showLine({ keep: 10_000 });
    await emit(...count(5000, (nth) => at(9000 - nth, nth)));
    expect(await emit(at(1, 1))).to.be.below(100);
  });
});

describe("A chart's x axis", () => {
  it('counts bare numbers from 0, if it is plain numbers', async () => {
    const { emit, points } = await showLine({ x: 'number' });
    await emit([5, 4], { x: 10, value: 3 }, 2);
    expect(points().join(' ')).to.equal('0,5 1,4 10,3 11,2');
  });

  it('takes only placed points and gaps, if it is elapsed time', async () => {
    const { emit, points, codes } = await showLine({ x: 'elapsed' });
    await emit({ x: 60_000, value: 3 }, 7, at(1, 1), null);
    expect(points().join(' ')).to.equal('60000,3 60000,');
    expect(codes()).to.deep.equal(['bad-value', 'bad-value']);
  });
});

describe("A chart's legend", () => {
  async function legendOf(props) {
    const lines = linesOf((await showing(chart({ id: 'c', ...props }))).phone);
    const entry = (line) => [line.note, presentValue(line, lines, Date.now())];
    return Object.fromEntries(lines.map(entry));
  }
  const plan = [
    { x: 0, value: 0 },
    { x: 100, value: 1000 },
  ];

  it('reads a plan where the measured line has got to', async () => {
    const series = {
      Plan: plan,
      Steps: { values: plan, dashed: true, step: true },
      Kiln: of({ x: 25, value: 240 }),
      Late: of({ x: 10, value: 90 }),
    };
    expect(await legendOf({ x: 'elapsed', series })).to.deep.equal({
      Plan: 250,
      Steps: 0,
      Kiln: 240,
      Late: 90,
    });
  });

  it('reads a forecast at the present time', async () => {
    const values = [at(Date.now() - 1e9, 0), at(Date.now() + 1e9, 10)];
    expect((await legendOf({ series: { Price: values } })).Price).to.be.closeTo(5, 0.01);
  });

  it("tells TAU that a plan's figure is its last", async () => {
    const series = { Plan: { values: plan, dashed: true, unit: '°C', digits: 1 } };
    const { phone } = await showing(chart({ x: 'elapsed', series }), { kind: 'tau' });
    expect(phone.text()).to.equal('Plan (last): 1000.0 °C');
  });
});

describe('A chart', () => {
  const values = new Subject();
  for (const [props, message] of [
    [{ x: 'day', series: { A: values } }, 'its x must be one of'],
    [{ series: { A: { values, dash: true } } }, 'series "A" of the chart, there is no prop "dash"'],
    [{ series: { A: { unit: 'V' } } }, 'must name one or more Observables'],
    [{ series: { A: ['1'] } }, 'its values must be numbers'],
    [{ series: { A: values, B: { values, unit: 'V' }, C: { values, unit: 'W' } } }, '3 units'],
  ])
    it(`refuses with: ${message}`, () => expect(() => chart(props)).to.throw(message));
});

describe('Bars', () => {
  it('show each figure to a browser and to TAU, and leave out a wrong list', async () => {
    const items = new BehaviorSubject([
      { note: 'A', value: 1.25, secret: 'x' },
      { note: 2, value: NaN },
    ]);
    const content = bars({ id: 'b', items, unit: 'V', digits: 1 });
    const [browser, tau] = [await showing(content), await showing(content, { kind: 'tau' })];
    expect(browser.phone.text()).to.equal('A\n1.3 V\n2\n–');
    expect(JSON.stringify(browser.phone.packets)).not.to.include('secret');
    items.next([
      { note: 'A', value: 3, tone: 'danger' },
      { note: 'B', value: 4 },
    ]);
    const tooMany = count(501, (note) => ({ note, value: 1 }));
    const wrong = [
      [{ note: 'A', value: '1' }],
      [{ note: 'A', value: 1, tone: 'red' }],
      [1],
      tooMany,
    ];
    wrong.forEach((each) => items.next(each));
    await turns();
    expect(browser.phone.prop('b', 'items')[0]).to.include({ value: 3, tone: 'danger' });
    expect(browser.codes()).to.deep.equal(wrong.map(() => 'bad-value'));
    expect(tau.phone.text()).to.equal('A: 3.0 V\nB: 4.0 V');
    expect(tau.sent().map(({ type }) => type)).to.deep.equal(['SetNote', 'SetNote']);
  });

  it('need items, and a max above 0', () => {
    expect(() => bars({})).to.throw('no items');
    expect(() => bars({ items: [], max: 0 })).to.throw('above 0');
  });
});
