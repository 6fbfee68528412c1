import { expect } from 'chai';
import fc from 'fast-check';
import { BUILDERS } from '../../lib/data/builders';
import { MAX_KEYS } from '../../lib/data/keys';
import { obey } from '../../lib/data/lines';
import { Panel } from '../../lib/data/panel';
import { MAX_LINE, Splitter } from '../../lib/data/splitter';
import { virtualTime } from '../support/clock';
import { panelWith } from '../support/run';

describe('a line', () => {
  const cases = [
    ['{"sett": {}}', 'sett: There is no key "sett". Did you mean "set"?'],
    ['{"set": [1]}', 'set: It must be values by key'],
    ['{"set": {}, "role": "guest"}', 'role: There is no key "role".'],
    ['{"show": "a", "role": "gest"}', 'role: There is no role "gest". Did you mean "guest"?'],
    ['{"toast": "a", "tone": "warn"}', 'tone: There is no tone "warn".'],
    ['{"toast": "a", "to": "ada"}', 'to: It must be the number of a connection'],
    ['{"alarm": "Kiln"}', 'note: It must be text to raise the alarm, or null to clear it'],
    ['{"version": 2}', 'version: This release knows only version 1, not 2.'],
    ["{'set': {'a': True}}", 'in Python, print json.dumps(line)'],
    ['{"set": {', 'Each object must be whole on one line'],
    [`{"set": {"a": ${'['.repeat(1e5)}${']'.repeat(1e5)}}}`, 'It is nested more than 150 deep.'],
  ];
  for (const [line, said] of cases)
    it(`is refused: ${line.slice(0, 40)}`, () =>
      expect(panelWith().write(line).join()).to.include(said));

  it('does nothing if any of it is wrong', async () => {
    const { write, phone } = panelWith({ version: 1, set: { a: 'Before' }, show: { bind: 'a' } });
    expect(write({ set: { a: 'After' }, show: { type: 'x' } })).to.have.length(1);
    expect((await phone()).text()).to.equal('Before');
  });

  it("does not settle an alarm's roles if it is wrong", () => {
    const added = [];
    const panel = new Panel(['guest'], { alarm: (_name, _note$, { roles }) => added.push(roles) });
    expect(obey('{"alarm": "Door", "note": "Open", "role": ["guest"]}', panel)).to.have.length(1);
    expect(obey('{"alarm": "Door", "note": "Open", "set": 1}', panel)).to.have.length(1);
    expect(obey('{"alarm": "Door", "note": "Open", "roles": ["guest"]}', panel)).to.deep.equal([]);
    expect(added).to.deep.equal([['guest']]);
  });

  it('starts one long history for a key, however often it is shown', () => {
    const clock = virtualTime();
    const series = { Air: { values: { bind: 'air' }, lastMs: 1000 } };
    panelWith(...['A', 'B', 'B'].map((note) => ({ show: { type: 'chart', note, series } })));
    expect(clock.countTimers()).to.equal(1);
  });

  it('takes the words of Python and C for no reading, but not inside text', () => {
    const { panel } = panelWith('{"set": {"a": [NaN, Infinity, -Infinity, -nan, inf, "\\" NaN"]}}');
    expect(panel.keys.get('a').value$.value).to.deep.equal([null, null, null, null, null, '" NaN']);
  });

  it('may use any name as a key', async () => {
    const { phone } = panelWith('{"set": {"__proto__": "Odd"}, "show": {"bind": "__proto__"}}');
    expect((await phone()).text()).to.equal('Odd');
  });

  it('is refused past the limit on keys', () => {
    const set = Object.fromEntries(Array.from({ length: MAX_KEYS }, (_, at) => [at, 1]));
    const { write } = panelWith({ set });
    expect(write({ set: { more: 1 } })).to.deep.equal([
      'set.more: A panel has at most 10000 keys.',
    ]);
    expect(write({ set: { 1: 2 } })).to.deep.equal([]);
  });

  it('never throws, whatever it gives a builder', () => {
    const reference = fc.dictionary(fc.constantFrom('bind', 'item', 'field'), fc.string(), {
      maxKeys: 1,
    });
    const { element } = fc.letrec((tie) => ({
      element: fc
        .constantFrom(...BUILDERS)
        .chain(([type, { props }]) =>
          fc
            .dictionary(fc.constantFrom('id', ...props.keys()), tie('value'), { maxKeys: 4 })
            .map((rest) => ({ type, ...rest })),
        ),
      value: fc.oneof(
        { maxDepth: 2 },
        fc.jsonValue({ maxDepth: 1 }),
        reference,
        tie('element'),
        fc.array(tie('element'), { maxLength: 1 }),
      ),
    }));
    const { write } = panelWith();
    const isClear = (fault) =>
      !/Cannot read prop|is not a function|is not iterable|Cannot convert/.test(fault);
    fc.assert(
      fc.property(element, (show) => write({ show }).every(isClear)),
      { numRuns: 1000 },
    );
  });
});

describe("a program's bytes", () => {
  function split(...chunks) {
    const splitter = new Splitter();
    return [...chunks.flatMap((chunk) => splitter.write(Buffer.from(chunk))), ...splitter.end()];
  }
  const TEXT = '\ufeff{"a":"é😀"}\r\nplain {\r\n\r\n  {"b":2}';
  const ENCODINGS = {
    'UTF-8': Buffer.from(TEXT),
    'UTF-16LE': Buffer.from(TEXT, 'utf16le'),
    'UTF-16BE': Buffer.from(TEXT, 'utf16le').swap16(),
  };

  for (const [name, bytes] of Object.entries(ENCODINGS))
    it(`may be ${name} with a mark and CRLF, and cut anywhere`, () => {
      for (let at = 0; at <= bytes.length; at++) {
        const pieces = split(bytes.subarray(0, at), bytes.subarray(at));
        expect(pieces.filter(({ kind }) => kind === 'object')).to.deep.equal([
          { kind: 'object', line: 1, text: '{"a":"é😀"}' },
          { kind: 'object', line: 4, text: '{"b":2}' },
        ]);
        const texts = pieces.filter(({ kind }) => kind === 'text').map(({ text }) => text);
        expect(texts.join('')).to.equal('plain {\r\n\r\n');
      }
    });

  it('give text before its line ends', () => {
    expect(new Splitter().write(Buffer.from('50%\r'))).to.deep.equal([
      { kind: 'text', line: 1, text: '50%\r' },
    ]);
  });

  it('refuse a long line before it ends, and go on after it', () => {
    const splitter = new Splitter();
    expect(splitter.write(Buffer.from('{'.repeat(MAX_LINE + 1)))).to.deep.equal([
      { kind: 'long', line: 1 },
    ]);
    expect(splitter.write(Buffer.from('more\n{}\n'))).to.deep.equal([
      { kind: 'object', line: 2, text: '{}' },
    ]);
  });
});
