import { expect } from 'chai';
import { loadFile } from '../../lib/cli/run/panel-file';
import { findUnset } from '../../lib/data/document';
import { fileWith } from '../support/run';

const load = (content) => loadFile(fileWith(content));
const faultsOf = async (content) =>
  (await load(content)).faults.map((fault) => fault.replace(/^.*?yaml:/, ''));
const bomb = Array.from(
  { length: 30 },
  (_, at) => `  k${at + 1}: &a${at + 1} [*a${at}, *a${at}, *a${at}]`,
);
const button = (run) => `show: { type: button, run: ${run} }`;

describe("a panel's file", () => {
  const cases = {
    tabs: ['show:\n\t- Hello', '2:1: YAML is indented with spaces, and this is a tab.'],
    'a bare colour': [
      'show:\n  type: label\n  color: #f80',
      '3:3: In YAML, # starts a comment, so there is no value here. Put it in quotes: "#f80".',
    ],
    'a bare colour in braces': [
      'show: { type: label, color: #f80 }\nname: a',
      'Put it in quotes: "#f80".',
    ],
    'a key given twice': ['show: a\nname: b\nshow: c', '3:1: The key "show" is given twice.'],
    'a key given twice in JSON': [
      '{"show": "a", "show": "b"}',
      '1:15: The key "show" is given twice.',
    ],
    'a colon in text': ['show:\n  type: label\n  note: Kiln: hot', 'put quotes around text'],
    'a fence': ['```yaml\nshow: a\n```', '1:1: This is a fence of Markdown.'],
    'a comment of JavaScript': ['// A\n{\n"show": "a"}', '1:1: A comment starts with #'],
    'a no-break space': ['name:\u00a0a\nshow: b', '1:6: This is a no-break space.'],
    'a template': ['show:\n  type: label\n  note: {{ temp }}', 'There are no templates'],
    'an alias with no anchor': ['show: *bold*', '1:7: No anchor'],
    'a tag': ['show: !include other.yaml', '1:7: Unresolved tag: !include'],
    'two documents': ['show: a\n---\nshow: b', '2:1: A file has one panel'],
    'aliases that multiply': [`state:\n  k0: &a0 [1]\n${bomb.join('\n')}`, 'Its aliases multiply'],
    'an alias in itself': ['show: &a [*a]', 'Its aliases multiply'],
    'deep nesting': [`show: ${'['.repeat(200)}${']'.repeat(200)}`, 'nested more than 150 deep'],
    'very deep nesting': [`show: ${'['.repeat(100_000)}`, 'nested more than 150 deep'],
    'too many bytes': ['#'.repeat(2 ** 20 + 1), 'larger than 1 MiB'],
    'nothing in it': ['\n', 'it is empty'],
    'another encoding': [Buffer.from('show: 20 °C', 'latin1'), 'save it as UTF-8'],
    'a list at the top': ['- Hello', '1:1: It must be a panel'],
    'a later version': ['version: 2', '1:1: version: This release knows only version 1'],
    'a wrong key': [
      'name: a\npolls: {}',
      '2:1: polls: There is no key "polls". Did you mean "poll"?',
    ],
    'a wrong way to read': [
      'poll:\n  a: { run: a, read: jsonlines }',
      '2:16: poll.a.read: There is no way to read "jsonlines". Did you mean "json-lines"?',
    ],
    'a wrong interval': [
      'poll: { a: { run: a, everyMs: 5s } }',
      'It must be a number of milliseconds',
    ],
    'a program that a user names': [
      button('[{ bind: a }]'),
      'show.run[0]: It must be the name of a program',
    ],
    'a script that a user types': [
      button('[sudo, bash, -ec, { bind: a }]'),
      'show.run[3]: A shell would run this value.',
    ],
    'a value in a script of Windows': [
      button('[cmd, /c, echo, { bind: a }]'),
      'A shell would run this value.',
    ],
    'a run on a slider': ['show: { type: slider, run: a }', 'There is no slider prop "run"'],
  };
  for (const [name, [content, said]] of Object.entries(cases))
    it(`is refused for ${name}`, async () => {
      const faults = await faultsOf(content);
      expect(faults).to.have.length(1);
      expect(faults[0]).to.include(said);
    });

  it('has each fault named, in the order of the file', async () => {
    const faults = await faultsOf(
      'show:\n  - type: lable\n  - { type: gauge, max: high }\nstat: {}',
    );
    expect(faults.map((fault) => fault.split(': ')[0])).to.deep.equal(['2:5', '3:20', '4:1']);
  });

  it('may be UTF-16, or have a mark and CRLF', async () => {
    const text = '\ufeffname: Öfen 🔥\r\nshow:\r\n  - Hi\r\n';
    for (const bytes of [
      Buffer.from(text),
      Buffer.from(text, 'utf16le'),
      Buffer.from(text, 'utf16le').swap16(),
    ])
      expect((await load(bytes)).document.name).to.equal('Öfen 🔥');
  });

  it('keeps arguments and notes as they were written', async () => {
    const { document } = await load(
      'state: { note: 1.10 }\nshow: { type: button, note: 1.10, run: [true, 0755, 1e3], env: { A: 007 }, timeoutMs: 1e3 }',
    );
    expect(document.state).to.deep.equal({ note: 1.1 });
    expect(document.plans.get('owner').data).to.deep.equal({
      type: 'button',
      note: '1.10',
      run: ['true', '0755', '1e3'],
      env: { A: '007' },
      timeoutMs: 1000,
    });
  });

  it('takes NaN for no reading', async () => {
    const { document } = await load('{"state": {"a": NaN, "b": -Infinity, "c": .nan, "d": "NaN"}}');
    expect(document.state).to.deep.equal({ a: null, b: null, c: null, d: 'NaN' });
  });

  it('has the keys found that nothing sets', async () => {
    const { document } = await load('state: { temp: 1 }\nshow: [bind: temp, bind: tmep]');
    expect(findUnset(document)).to.deep.equal([
      { path: ['show', 1, 'bind'], message: 'Nothing sets the key "tmep". Did you mean "temp"?' },
    ]);
  });

  it('may repeat a part with an anchor', async () => {
    const copies = Array(200).fill('  - { <<: *key, note: B }').join('\n');
    expect(await faultsOf(`show:\n  - &key { type: button, note: A }\n${copies}`)).to.deep.equal(
      [],
    );
  });
});
