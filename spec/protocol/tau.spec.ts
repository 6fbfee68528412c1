import { expect } from 'chai';
import fc from 'fast-check';
import { encodeJson, reviveJson } from '../../lib/protocol/json';
import { decodeClientMessage } from '../../lib/protocol/session';
import { decodeClientPacket, encodeClientPacket } from '../../lib/protocol/tau/client-codec';
import { clientFramer, serverFramer } from '../../lib/protocol/tau/framing';
import { encodeServerPacket } from '../../lib/protocol/tau/server-codec';
import clientPackets from '../fixtures/client-packets.json';
import { recording } from '../support/recordings';

function frame(makeFramer, chunks) {
  const results = [];
  const push = makeFramer((result) => results.push(result.right ?? result.left));
  return { ok: chunks.every((chunk) => push(Buffer.from(chunk))), results };
}
const fromClient = (chunks, max = 1 << 20) =>
  frame((emit) => clientFramer(() => max, emit), chunks);
const fromServer = (chunks, max = 1 << 20) => frame((emit) => serverFramer(max, emit), chunks);
const bytesOf = (packets) => Buffer.concat(packets.map((p) => Buffer.from(encodeServerPacket(p))));

const cuts = (bytes) =>
  fc.array(fc.nat(bytes.length), { maxLength: 60 }).map((places) => {
    const edges = [0, ...places.sort((a, b) => a - b), bytes.length];
    return edges.slice(1).map((end, i) => bytes.subarray(edges[i], end));
  });
const joined = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 24 }).map((list) => list.join(''));
const awkwardText = joined(
  'Command',
  'End',
  '\nCommandEnd\n',
  '\n',
  '\\',
  'n',
  '\u2060',
  ';',
  '窯',
  '\r',
);

describe('TAU client packets', () => {
  for (const { wire, means } of clientPackets) {
    it(`reads ${JSON.stringify(wire)}`, () => {
      const [result] = fromClient([wire]).results;
      if (means.type === 'unknown') return void expect(result.code).to.equal('unknown-packet');
      expect(result).to.deep.equal(means);
      expect(fromClient([encodeClientPacket(result)]).results).to.deep.equal([means]);
      expect(decodeClientMessage(JSON.stringify(result)).right).to.deep.equal(means);
    });
  }

  for (const wire of [
    'IntValue;a;abc',
    'IntValue;a;',
    'IntValue;a;1.5',
    'IntValue;a;2147483648',
    'IntValue;a;0x10',
    'FloatPointValue;a;NaN',
    'FloatPointValue;a;1e999',
    'BoolValue;a;yes',
    'ClientDeviceInfo;;wide',
    'LayoutElementPositionInfo;a;1 2',
    'SensorsDataUpdate;;0\nnoon\n1',
  ]) {
    it(`reports ${JSON.stringify(wire)} instead of reading 0 or false`, () => {
      expect(decodeClientPacket(wire).left.code).to.equal('bad-packet');
    });
  }

  it('names the fault briefly, and safely for a terminal', () => {
    const { message } = decodeClientPacket(`IntValue;a;\x1b[2J\x9b${'9'.repeat(1e5)}`).left;
    expect(message).to.match(/"IntValue", value is .*, not a 32-bit integer/);
    expect(message)
      .to.have.length.below(200)
      .and.not.match(/\p{Cc}/u);
  });

  it('finds the same packets however the bytes are cut', () => {
    const bytes = Buffer.from(
      clientPackets
        .slice(0, -1)
        .map((p) => p.wire)
        .join(''),
    );
    const meanings = clientPackets.slice(0, -1).map((p) => p.means);
    expect(fromClient([...bytes].map((byte) => [byte])).results).to.deep.equal(meanings);
    fc.assert(fc.property(cuts(bytes), (c) => void expect(fromClient(c).results).to.eql(meanings)));
  });

  it('refuses a long packet before its end has come', () => {
    expect(fromClient(['x'.repeat(60), 'x'.repeat(41)], 100).ok).to.equal(false);
    expect(fromClient([`TextValue;a;${'x'.repeat(88)}\0`.repeat(3)], 100).results).to.have.length(
      3,
    );
  });

  it('takes NUL out of text', () => {
    expect(encodeClientPacket({ type: 'TextValue', id: 'a', value: 'x\0y' })).to.equal(
      'TextValue;a;xy\0',
    );
  });
});

describe('TAU server packets', () => {
  for (const name of ['hello', 'two-pages', 'every-packet']) {
    const bytes = Buffer.concat(recording(name).map((step) => step.server));

    it(`reads and writes the ${name} recording byte for byte`, () => {
      const written = bytesOf(fromServer([bytes]).results).toString('latin1');
      expect(written).to.equal(bytes.toString('latin1').replace('1.23457e+06', '1234570'));
    });

    it(`reads ${name} however it is cut, and carries it through JSON`, () => {
      const whole = fromServer([bytes]).results;
      expect(fromServer([...bytes].map((byte) => [byte])).results).to.deep.equal(whole);
      fc.assert(fc.property(cuts(bytes), (c) => void expect(fromServer(c).results).to.eql(whole)));
      expect(whole.map((p) => reviveJson(JSON.parse(encodeJson(p))))).to.deep.equal(whole);
    });
  }

  it('keeps any text as text', () => {
    fc.assert(
      fc.property(awkwardText, (text) => {
        const root = { kind: 'label', id: '', note: text };
        const packets = [
          { type: 'SetNote', id: 'a', note: text },
          { type: 'SetTextValue', id: 'a', value: text },
          { type: 'LayoutUpdate', layout: { pages: [{ id: 'p', root }] } },
        ];
        const bytes = bytesOf(packets);
        expect(bytes.toString().split('CommandEnd')).to.have.length(packets.length + 1);
        expect(fromServer([bytes]).results).to.deep.equal(packets);
      }),
    );
  });

  it('writes a line break in a note as \\n, and reads both spellings', () => {
    expect(encodeServerPacket({ type: 'SetNote', id: 'a', note: 'x\nC:\\new' })).to.equal(
      'SetNote\na\nx\\nC:\\\u2060new\nCommandEnd\n',
    );
    expect(fromServer(['SetNote\na\nx\\ny\nz\nCommandEnd\n']).results[0].note).to.equal('x\ny\nz');
  });

  it('reads pixels by length, even where they spell the terminator', () => {
    const data = new Uint8Array(Buffer.from('\nCommandEnd\n'));
    const packet = {
      type: 'PutImage',
      id: 'a',
      image: { format: 'argb', width: 3, height: 1, data },
    };
    expect(fromServer([bytesOf([packet, packet])]).results).to.deep.equal([packet, packet]);
  });

  it('refuses a picture past the limit from its header alone', () => {
    expect(fromServer(['PutImage\na\nARGB\n9000x9000\n']).ok).to.equal(false);
  });

  it('will not write what would break the framing', () => {
    const image = { format: 'svg', text: '<svg>\nCommandEnd\n</svg>' };
    expect(() => encodeServerPacket({ type: 'PutImage', id: 'a', image })).to.throw('CommandEnd');
    expect(() => encodeServerPacket({ type: 'GetValue', id: 'a\nb' })).to.throw('an id holds no');
    expect(() => encodeServerPacket({ type: 'KeepAwake', on: true })).to.throw('cannot carry');
  });

  it('reports a bad layout and goes on', () => {
    const deep = `${'{"FrameAround":{"wrapped":'.repeat(5000)}{}${'}}'.repeat(5000)}`;
    const faults = {
      '{': 'is not JSON',
      '{"layouts":[{"layoutData":{"Dial":{}}}]}': 'no known kind',
      '{"layouts":[{"layoutData":{"TextBoxObject":{"text":5}}}]}': 'note is 5, not string',
      [`{"layouts":[{"layoutData":${deep}}]}`]: 'deep',
    };
    for (const [json, cause] of Object.entries(faults)) {
      const { results } = fromServer([
        `LayoutUpdate\n\n${json}\nCommandEnd\nHeartbeat\n\n\nCommandEnd\n`,
      ]);
      expect(results[0].message).to.include(cause);
      expect(results[1]).to.deep.equal({ type: 'Heartbeat' });
    }
  });
});

describe('the decoders under fuzzing', () => {
  const isPacketOrError = (result) => expect(result.type ?? result.code).to.be.a('string');
  const types = [...new Set(clientPackets.map((p) => p.means.type)), 'Hello', 'Ack', 'constructor'];

  it('turn any bytes into packets or errors', () => {
    const soup = joined(
      ...types,
      'PutImage\n',
      'LayoutUpdate\n',
      'ARGB\n',
      '1x1\n',
      '\nCommandEnd\n',
      ';',
      '\0',
      '\n',
      '1',
      ' ',
      '{}',
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(soup, fc.uint8Array())), (chunks) => {
        fromClient([...chunks, '\0']).results.forEach(isPacketOrError);
        fromServer([...chunks, '\nCommandEnd\n']).results.forEach(isPacketOrError);
      }),
    );
  });

  it('turn any JSON into a packet or an error', () => {
    const near = fc.record({
      type: fc.constantFrom(...types),
      id: fc.jsonValue(),
      value: fc.jsonValue(),
    });
    fc.assert(
      fc.property(
        fc.oneof(
          fc.string(),
          fc.json(),
          near.map((p) => JSON.stringify(p)),
        ),
        (text) => {
          const result = decodeClientMessage(text);
          isPacketOrError(result.right ?? result.left);
        },
      ),
    );
    expect(decodeClientMessage('['.repeat(1e5) + ']'.repeat(1e5)).left.code).to.equal('bad-packet');
    expect(
      decodeClientMessage('{"type":"FloatPointValue","id":"a","value":1e999}').left.code,
    ).to.equal('bad-packet');
  });
});
