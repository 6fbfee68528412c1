import { expect } from 'chai';
import fc from 'fast-check';
import { WIDTH } from '../../lib/layout/terminal/rows';
import { Terminal } from '../../lib/layout/terminal/terminal';
import { plainText } from '../../lib/protocol/styled-text';
import { append } from '../../lib/protocol/tree';

/** The lines of a log that is given these strings and Buffers. */
function shown(...emissions) {
  const terminal = new Terminal();
  const log = { items: [], keep: Infinity };
  for (const each of emissions) {
    const { items, drop } = typeof each === 'string' ? terminal.print(each) : terminal.write(each);
    append(log, items, drop);
  }
  return log.items;
}
const bytes = (text) => Buffer.from(text);
const GREEN = '\x1b[0;38;2;0;187;0m';
const RESET = '\x1b[0m';

const APT = {
  start: '\n\x1b7\x1b[0;23r\x1b8\x1b[1A',
  at: (percent) => `\x1b7\x1b[24;0fProgress: [${percent}%]\x1b8`,
  end: '\n\x1b7\x1b[0;24r\x1b8\x1b[1A\x1b[J',
};
const WATCH =
  '\x1b[?1049h\x1b[1;24r\x1b[H\x1b[2JEvery 1s\x1b[1;12H12:00:00\r\x1b[3dload 10\x1b[24;80H' +
  '\x1b[1;19H1\x1b[3;6H7\x1b[K\x1b[24;80H';

describe("A log's terminal", () => {
  const streams = {
    'line breaks of both kinds': ['a\r\n\nb\nc', ['a', '', 'b', 'c']],
    'a carriage return': ['10%\r50%', ['50%']],
    'a shorter text over a longer': ['loading\rdone', ['doneing']],
    'erasing a line': [
      'loading\r\x1b[Kdone\nabc\x1b[2K\x1b[Gx\nabc\b\b\x1b[1K',
      ['done', 'x', '  c'],
    ],
    'a spinner': ['wait |\b/\b-', ['wait -']],
    'several bars that are redrawn': ['a 1\nb 1\n\x1b[2Aa 2\n\x1b[1Bend', ['a 2', 'b 1', 'end']],
    'lines that are taken back': ['a\nb\nc\n\x1b[2F\x1b[J', ['a']],
    'clearing the screen': ['old\n\x1b[H\x1b[2J\x1b[3Jolder\n\x1bcnew', ['new']],
    'titles and links': ['\x1b]0;title\x07\x1b]8;;http://a\x1b\\link\x1b]8;;\x1b\\', ['link']],
    'a title that never ends': ['\x1b]0;title\nnext', ['', 'next']],
    'codes that mean nothing here': ['\x1b[?25l\x1b(B\x07\0a\tb\x1b[>4;2m', ['a\tb']],
    'console.clear': ['line\n'.repeat(150) + '\x1b[1;1H\x1b[0Jnew', ['new']],
    'a saved cursor': ['at \x1b7 1%\nnext\x1b850%\x1b[s!\x1b[u?', ['at 50%?', 'next']],
    'characters that are erased, deleted, inserted and repeated': [
      'abcdef\r\x1b[2X\nabcdef\r\x1b[2P\nabc\r\x1b[2@\n=\x1b[3b',
      ['  cdef', 'cdef', '  abc', '===='],
    ],
    'rows that are deleted and inserted': ['a\nb\nc\n\x1b[3A\x1b[M\x1b[B\x1b[Lx', ['b', 'x', 'c']],
    "apt's status line": [
      `Reading\n${APT.start}${APT.at(20)}Unpacking\n`,
      ['Reading', 'Unpacking', 'Progress: [20%]'],
    ],
    'all of a long run of apt': [
      `${'get\n'.repeat(30)}${APT.start}${`unpack\n${APT.at(50)}`.repeat(120)}${APT.end}done\n`,
      [...Array(30).fill('get'), ...Array(120).fill('unpack'), 'done'],
    ],
    'the screen of watch': [`$\n${WATCH}`, ['$', 'Every 1s   12:00:01', '', 'load 7']],
    'what was there before watch': [`$\n${WATCH}\x1b[24;1H\x1b[?1049l\rend`, ['$', 'end']],
    'characters of several bytes': ['größer 🔥\rG', ['Größer 🔥']],
  };
  for (const [name, [text, lines]] of Object.entries(streams)) {
    it(`shows ${name}, whole or byte by byte`, () => {
      expect(shown(bytes(text))).to.deep.equal(lines);
      expect(shown(...[...bytes(text)].map((byte) => Buffer.of(byte)))).to.deep.equal(lines);
    });
  }

  it('gives each line its own colours, through line breaks and overwriting', () => {
    expect(shown(bytes('\x1b[32mok\nyes\x1b[m!\rY'))).to.deep.equal([
      `${GREEN}ok${RESET}`,
      `Y${GREEN}es${RESET}!`,
    ]);
    expect(shown('\x1b[32ma', 'b\x1b[39m', 'c')).to.deep.equal([
      `${GREEN}a${RESET}`,
      `${GREEN}b${RESET}`,
      'c',
    ]);
  });

  it('reads every form of colour', () => {
    const red = ['38;5;196', '38:5:196', '38;2;255;0;0', '38:2::255:0:0', '58;5;1;38;5;196;58:5:2'];
    for (const code of red)
      expect(shown(`\x1b[${code}mx`), code).to.deep.equal([`\x1b[0;38;2;255;0;0mx${RESET}`]);
  });

  it('takes a string as whole lines', () => {
    const lines = shown('a', '', 'b\n', 'c\nd', 'dos\r', '1%\r9%', 'cut\x1b[3', 'e');
    expect(lines).to.deep.equal(['a', '', 'b', 'c', 'd', 'dos', '9%', 'cut', 'e']);
    expect(shown(bytes('half'), 'Done', bytes('more'))).to.deep.equal(['half', 'Done', 'more']);
    expect(shown('x'.repeat(3 * WIDTH))).to.deep.equal(['x'.repeat(3 * WIDTH)]);
  });

  it('bounds an endless line, an endless escape and a far cursor', () => {
    const chunks = Array(50).fill(bytes('x'.repeat(WIDTH / 2)));
    expect(shown(...chunks)).to.deep.equal(Array(25).fill('x'.repeat(WIDTH)));
    expect(shown(bytes('\x1b]'), ...chunks, bytes('\x07ok'))).to.deep.equal(['ok']);
    const far = shown(bytes('\x1b[999999999B\x1b[999999999Cx'));
    expect(far).to.deep.equal(['x'.padStart(WIDTH)]);
  });

  it('shows the same however the bytes are cut, and lets no control code through', () => {
    const piece = fc.constantFrom(
      ...['a', 'word ', 'é', '🔥', '\n', '\r', '\b', '\x1b', '[', ']', '\x07', '3', 'm', '\x9b'],
      ...['31m', '1;44m', 'm', 'K', '1K', '2A', '200A', 'B', '5C', 'J', '2J', 'H'].map(
        (code) => `\x1b[${code}`,
      ),
      ...[
        '2M',
        '2L',
        'S',
        'T',
        '2;5r',
        '0;3r',
        'r',
        '7;1H',
        '2P',
        '?1049h',
        '?1049l',
        's',
        'u',
      ].map((code) => `\x1b[${code}`),
      'line\n'.repeat(60),
    );
    const cuts = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    fc.assert(
      fc.property(fc.array(piece, { size: 'medium' }), cuts, (pieces, sizes) => {
        const whole = bytes(pieces.join(''));
        const chunks = [];
        for (let at = 0; at < whole.length;)
          chunks.push(whole.subarray(at, (at += sizes[chunks.length % sizes.length])));
        const lines = shown(...chunks);
        expect(lines).to.deep.equal(shown(whole));
        expect(lines.map(plainText).join('')).not.to.match(/\p{Cc}/u);
      }),
      { seed: 31, numRuns: 400 },
    );
  });
});
