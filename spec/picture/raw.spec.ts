import { createHash } from 'node:crypto';
import { expect } from 'chai';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { argbToPng, loadPicture } from '../../lib/picture';
import { expectBadPicture, SCREEN } from './support';

const side = fc.integer({ min: 1, max: 9 });
const anyPixels = fc.tuple(side, side).chain(([width, height]) => {
  const length = width * height * 4;
  const data = fc.uint8Array({ minLength: length, maxLength: length });
  return data.map((data) => ({ width, height, data }));
});

function decodePng({ format, base64 }) {
  expect(format).to.equal('png');
  const { width, height, data } = PNG.sync.read(Buffer.from(base64, 'base64'));
  return { width, height, data: new Uint8Array(data) };
}

describe('raw pixels', () => {
  it('go to TAU as A, R, G, B, column by column', () => {
    const data = Uint8ClampedArray.from({ length: 16 }, (_, i) => i + 1);
    expect(loadPicture({ width: 2, height: 2, data }).forTau(SCREEN)).to.deep.equal({
      format: 'argb',
      width: 2,
      height: 2,
      data: Uint8Array.of(4, 1, 2, 3, 12, 9, 10, 11, 8, 5, 6, 7, 16, 13, 14, 15),
    });
  });

  it('go to a browser as a PNG of the same pixels', () => {
    fc.assert(
      fc.property(anyPixels, (pixels) => {
        expect(decodePng(loadPicture(pixels).forBrowser())).to.deep.equal(pixels);
      }),
    );
  });

  it('may be an unaligned part of a larger buffer', () => {
    const data = Uint8Array.of(9, 21, 22, 23, 24, 9).subarray(1, 5);
    expect([...loadPicture({ width: 1, height: 1, data }).forTau(SCREEN).data]).to.eql([
      24, 21, 22, 23,
    ]);
  });

  it('fit their estimate even as noise', () => {
    for (const [width, height] of [
      [1, 1],
      [1, 20000],
      [500, 500],
    ]) {
      const data = createHash('shake128', { outputLength: width * height * 4 }).digest();
      const picture = loadPicture({ width, height, data });
      expect(picture.bytes).to.be.above(JSON.stringify(picture.forBrowser()).length);
    }
  });

  const data = new Uint8Array(4);
  const invalid = {
    '2x2 pixels need 16 bytes, not 4': { width: 2, height: 2, data },
    'its size is 0x0': { width: 0, height: 0, data: new Uint8Array(0) },
    'its size is -1x-1': { width: -1, height: -1, data },
    'its size is 0.5x2': { width: 0.5, height: 2, data },
    'its size is "1"x1': { width: '1', height: 1, data },
    '16 megapixels': { width: 4097, height: 4096, data },
    'must be a Uint8Array': { width: 1, height: 1, data: [0, 0, 0, 0] },
  };
  for (const [phrase, pixels] of Object.entries(invalid)) {
    it(`are refused with: ${phrase}`, () => {
      expectBadPicture(() => loadPicture(pixels), 'the raw pixels', phrase);
    });
  }
});

describe('argbToPng', () => {
  it('restores the pixels that TAU was sent', () => {
    fc.assert(
      fc.property(anyPixels, (pixels) => {
        expect(decodePng(argbToPng(loadPicture(pixels).forTau(SCREEN)))).to.deep.equal(pixels);
      }),
    );
  });

  it('refuses a size that is too large, empty or not that of the data', () => {
    const convert = (width, height) => () =>
      argbToPng({ format: 'argb', width, height, data: new Uint8Array(4) });
    expectBadPicture(convert(4097, 4096), '16 megapixels');
    expectBadPicture(convert(0, 1), 'above 0');
    expectBadPicture(convert(2, 1), 'need 8 bytes, not 4');
  });
});
