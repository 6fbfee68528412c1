import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadPicture } from '../../lib/picture';
import { tempFolder } from '../support/hooks';
import {
  alpha,
  colour,
  expectBadPicture,
  fixture,
  fixturePath,
  grid,
  level,
  pngChunk,
  pngData,
  pngHeader,
  pngOf,
  rowsOf,
  SCREEN,
} from './support';

const opaque = (x, y) => [...colour(x, y), 255];
const translucent = (x, y) => [...colour(x, y), alpha(x, y)];
const grey = (bits) => (x, y) => [...Array(3).fill(level(x, y, bits)), 255];
const redDot = pngData([0, 255, 0, 0, 255]);

describe('a PNG', () => {
  const patterns = {
    rgb: opaque,
    'rgb-16': opaque,
    'rgb-keyed': (x, y) => (x + y > 0 ? opaque(x, y) : [0, 0, 0, 0]),
    rgba: translucent,
    'rgba-16': translucent,
    'rgba-interlaced': translucent,
    palette: opaque,
    'palette-2': (x, y) => [level(x, y, 2), 0, 0, 255],
    'palette-alpha': translucent,
    'grey-1': grey(1),
    'grey-2': grey(2),
    'grey-2-interlaced': grey(2),
    'grey-4': grey(4),
    'grey-8': grey(8),
    'grey-16': grey(8),
    'grey-alpha': (x, y) => grey(8)(x, y).with(3, alpha(x, y)),
  };
  for (const [name, pattern] of Object.entries(patterns)) {
    it(`gives TAU every pixel of ${name}.png`, () => {
      const image = loadPicture(fixturePath(`${name}.png`)).forTau(SCREEN);
      expect(rowsOf(image)).to.deep.equal(grid(13, 7, pattern));
    });
  }

  it('may be interlaced and too small for most passes', () => {
    const image = loadPicture(fixture('dot-interlaced.png')).forTau(SCREEN);
    expect(rowsOf(image)).to.deep.equal([[[255, 0, 0, 255]]]);
  });

  it('goes to a browser as it is', () => {
    const file = fixture('palette.png');
    const picture = loadPicture(file);
    expect(picture.forBrowser()).to.deep.equal({ format: 'png', base64: file.toString('base64') });
    expect(picture.isVector).to.equal(false);
  });

  it('may have an empty data chunk, and bytes after its end', () => {
    const file = Buffer.concat([
      pngOf(pngHeader(1, 1), pngChunk('IDAT'), redDot),
      Buffer.from('\n'),
    ]);
    expect(rowsOf(loadPicture(file).forTau(SCREEN))).to.deep.equal([[[255, 0, 0, 255]]]);
  });

  it('is refused on loading wherever it is cut', () => {
    const file = fixture('palette-2.png');
    for (let length = 8; length < file.length; length++) {
      expectBadPicture(() => loadPicture(file.subarray(0, length)), 'the buffer', 'cut short');
    }
  });

  it('is refused on loading whichever byte is changed', () => {
    const file = fixture('palette-2.png');
    file.forEach((byte, at) => expectBadPicture(() => loadPicture(file.with(at, byte ^ 1))));
  });

  it('is refused from its header past 8192x8192 pixels', () => {
    expect(loadPicture(pngOf(pngHeader(8192, 8192), redDot)).bytes).to.be.above(4096 * 4096 * 4);
    const headerOnly = pngOf(pngHeader(8193, 8192)).subarray(0, 33);
    expectBadPicture(() => loadPicture(headerOnly), '8193x8192', '64 megapixels');
  });

  const malformed = {
    'no header': [redDot],
    'no pixels': [pngHeader(1, 1)],
    'no palette': [pngHeader(1, 1, { type: 3 }), redDot],
    'invalid header': [pngHeader(1, 1, { depth: 4 }), redDot],
    'above 0': [pngHeader(0, 1), redDot],
    'unexpected "IHDR"': [pngHeader(1, 1), pngHeader(5000, 5000), redDot],
  };
  for (const [phrase, chunks] of Object.entries(malformed)) {
    it(`is refused on loading with "${phrase}"`, () => {
      expectBadPicture(() => loadPicture(pngOf(...chunks)), phrase);
    });
  }

  for (const interlace of [0, 1]) {
    it(`is refused with too much or too little data (interlace ${interlace})`, () => {
      for (const bytes of [5, 1 << 22]) {
        const file = pngOf(pngHeader(8, 8, { interlace }), pngData(Buffer.alloc(bytes)));
        expectBadPicture(() => loadPicture(file).forTau(SCREEN), 'does not match its size of 8x8');
      }
    });
  }

  it('is named when only decoding shows the damage, and is decoded only once', () => {
    const path = join(tempFolder(), 'damaged.png');
    writeFileSync(path, pngOf(pngHeader(1, 1), pngChunk('IDAT', Buffer.from('not deflate'))));
    const { forTau } = loadPicture(path);
    const error = expectBadPicture(() => forTau(SCREEN), path, 'the PNG is damaged');
    expect(expectBadPicture(() => forTau(SCREEN))).to.equal(error);
  });
});
