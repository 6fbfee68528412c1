import { expect } from 'chai';
import fc from 'fast-check';
import { loadPicture } from '../../lib/picture';
import { expectBadPicture, fixture, SCREEN } from './support';

const NAMES = 'tiles.gif moving.gif tiles.webp lossless.webp moving.webp tiles.avif'.split(' ');

describe('a GIF, WebP or AVIF', () => {
  for (const name of NAMES) {
    const file = fixture(name);

    it(`goes to a browser as it is, and not to TAU: ${name}`, () => {
      const picture = loadPicture(file);
      const image = { format: name.split('.')[1], base64: file.toString('base64') };
      expect(picture.forBrowser()).to.deep.equal(image);
      expect(picture.bytes).to.be.above(JSON.stringify(image).length);
      expect(picture.forTau(SCREEN)).to.equal(undefined);
    });

    it(`is read or refused whichever bytes are changed: ${name}`, () => {
      const change = fc.tuple(fc.nat(file.length - 1), fc.constantFrom(0, 1, 8, 255));
      const property = fc.property(fc.array(change, { maxLength: 4 }), (changes) => {
        try {
          loadPicture(changes.reduce((bytes, [at, byte]) => bytes.with(at, byte), file));
        } catch (error) {
          expect(error.code).to.equal('bad-picture');
          expect(error.cause.name).to.equal('Error');
        }
      });
      fc.assert(property, { seed: 1, numRuns: 300 });
    });
  }

  it('is refused wherever it is cut', () => {
    for (const file of ['tiles.gif', 'tiles.webp', 'tiles.avif'].map(fixture)) {
      for (let length = 12; length < file.length - 1; length++) {
        expectBadPicture(() => loadPicture(file.subarray(0, length)), 'the buffer', 'cut short');
      }
    }
  });

  it('is refused if a box has a length of 0, on which some readers hang', () => {
    const file = fixture('tiles.avif');
    file.writeUInt32BE(0, file.indexOf('ispe') - 4);
    expectBadPicture(() => loadPicture(file), 'the AVIF has an invalid header');
  });

  it('is refused from its header past 8192x8192 pixels', () => {
    const file = fixture('tiles.gif');
    file.writeUInt16LE(9000, 6);
    file.writeUInt16LE(8000, 8);
    expectBadPicture(() => loadPicture(file), '9000x8000', '64 megapixels');
  });
});
