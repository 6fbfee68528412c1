import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { loadPicture } from '../../lib/picture';
import { tempFolder } from '../support/hooks';
import {
  expectBadPicture,
  fixture,
  grid,
  insert,
  jpegSegment,
  markerAt,
  rowsOf,
  tile,
  SCREEN,
} from './support';

const LOSS = 4;
const baseline = fixture('baseline.jpg');
const frameAt = markerAt(baseline, 0xc0);
const scanAt = markerAt(baseline, 0xda);

function expectTiles(file, pattern = tile) {
  const image = loadPicture(file).forTau(SCREEN);
  expect(image).to.include({ format: 'argb', width: 40, height: 24 });
  const expected = grid(40, 24, (x, y) => [...pattern(x, y), 255]).flat(2);
  const errors = rowsOf(image)
    .flat(2)
    .map((value, i) => Math.abs(value - expected[i]));
  expect(Math.max(...errors)).to.be.at.most(LOSS);
}

function resized(width, height) {
  const file = Buffer.from(baseline);
  file.writeUInt16BE(height, frameAt + 5);
  file.writeUInt16BE(width, frameAt + 7);
  return file;
}

describe('a JPEG', () => {
  const names = [
    'baseline',
    'full-chroma',
    'progressive',
    'restarts',
    'progressive-restarts',
    'rgb',
    'cmyk',
  ];
  for (const name of names) {
    it(`gives TAU every pixel of ${name}.jpg`, () => expectTiles(fixture(`${name}.jpg`)));
  }

  it('gives TAU every pixel of grey.jpg', () => {
    expectTiles(fixture('grey.jpg'), (x, y) => {
      const [r, g, b] = tile(x, y);
      return Array(3).fill(0.299 * r + 0.587 * g + 0.114 * b);
    });
  });

  it('goes to a browser as it is', () => {
    const base64 = baseline.toString('base64');
    expect(loadPicture(baseline).forBrowser()).to.deep.equal({ format: 'jpeg', base64 });
  });

  it('may leave out the standard Huffman tables, as a webcam does', () => {
    const tablesAt = markerAt(baseline, 0xc4);
    expectTiles(Buffer.concat([baseline.subarray(0, tablesAt), baseline.subarray(scanAt)]));
  });

  it('may have padding between segments, and bytes after its end', () => {
    const padded = insert(baseline, frameAt, Buffer.from([0, 0, 0, 0xff, 0xff]));
    expectTiles(Buffer.concat([padded, Buffer.from('a motion photo keeps its video here')]));
  });

  it('is not confused by a thumbnail inside it', () => {
    const file = insert(baseline, 2, jpegSegment(0xe1, resized(8, 8)));
    expectTiles(file);
    expectBadPicture(() => loadPicture(file.subarray(0, -10)), 'cut short');
  });

  it('is refused on loading wherever it is cut', () => {
    const file = fixture('progressive.jpg');
    for (let length = 3; length < file.length; length++) {
      expectBadPicture(() => loadPicture(file.subarray(0, length)), 'the buffer', 'cut short');
    }
  });

  it('is refused if cut short when it is large too, and else decoded whole', () => {
    const file = insert(
      fixture('progressive.jpg'),
      2,
      ...Array(20).fill(jpegSegment(0xfe, Buffer.alloc(60000))),
    );
    expectTiles(file);
    expectBadPicture(() => loadPicture(file.subarray(0, -10)), 'cut short');
  });

  it('is refused from its header past 8192x8192 pixels', () => {
    expect(loadPicture(resized(8192, 8192)).bytes).to.be.above(4096 * 4096 * 4);
    expectBadPicture(() => loadPicture(resized(8192, 8193)), '8192x8193', '64 megapixels');
  });

  const malformed = {
    'baseline and progressive': fixture('arithmetic.jpg'),
    'no pixels': Buffer.from([0xff, 0xd8, 0xff, 0xd9]),
    'no header': baseline.with(frameAt + 1, 0xfe),
    'invalid header': baseline.with(frameAt + 9, 2),
    'two headers': insert(baseline, frameAt, baseline.subarray(frameAt, frameAt + 19)),
    'damaged at byte 2': insert(baseline, 2, Buffer.from([0xff, 0xfe, 0, 0])),
    'more than 100 scans': insert(
      baseline,
      scanAt,
      ...Array(100).fill(baseline.subarray(scanAt, -2)),
    ),
  };
  for (const [phrase, file] of Object.entries(malformed)) {
    it(`is refused on loading with "${phrase}"`, () => {
      expectBadPicture(() => loadPicture(file), phrase);
    });
  }

  it('is named when only decoding shows the damage', () => {
    const path = join(tempFolder(), 'damaged.jpg');
    writeFileSync(path, Buffer.concat([baseline.subarray(0, scanAt + 20), baseline.subarray(-2)]));
    expectBadPicture(() => loadPicture(path).forTau(SCREEN), path, 'cannot be decoded');
  });

  it('gives whole pixels or bad-picture whichever byte is changed', () => {
    fc.assert(
      fc.property(fc.nat(baseline.length - 1), fc.nat(255), (at, byte) => {
        let image;
        try {
          image = loadPicture(baseline.with(at, byte)).forTau(SCREEN);
        } catch (error) {
          return error.code === 'bad-picture';
        }
        return image.data.length === image.width * image.height * 4;
      }),
    );
  });
});
