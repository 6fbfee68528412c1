import { expect } from 'chai';
import { loadPicture } from '../../lib/picture';
import {
  exif,
  exifSegment,
  fixture,
  insert,
  jpegSegment,
  pngChunk,
  pngData,
  pngHeader,
  pngOf,
  rowsOf,
  TILES,
  SCREEN,
} from './support';

/** The tiles RGB over YKW, as each EXIF orientation shows them. */
const SHOWN = {
  1: 'RGB YKW',
  2: 'BGR WKY',
  3: 'WKY BGR',
  4: 'YKW RGB',
  5: 'RY GK BW',
  6: 'YR KG WB',
  7: 'WB KG YR',
  8: 'BW GK RY',
};

const letterOf = (pixel) =>
  Object.keys(TILES).find((letter) => TILES[letter].every((v, i) => Math.abs(v - pixel[i]) < 5));
const withoutRepeats = (list) => list.filter((item, i) => item !== list[i - 1]);

function tilesOf(file) {
  const rows = rowsOf(loadPicture(file).forTau(SCREEN));
  return withoutRepeats(rows.map((row) => withoutRepeats(row.map(letterOf)).join(''))).join(' ');
}

const jpegWith = (...segments) => insert(fixture('baseline.jpg'), 2, ...segments);
const header = pngHeader(3, 2, { type: 2 });
const pixels = pngData(['RGB', 'YKW'].flatMap((row) => [0, ...[...row].flatMap((t) => TILES[t])]));

describe('EXIF orientation', () => {
  for (const [orientation, shown] of Object.entries(SHOWN)) {
    for (const order of ['II', 'MM']) {
      it(`${orientation} in byte order ${order} shows ${shown}`, () => {
        const data = exif(Number(orientation), order);
        expect(tilesOf(jpegWith(exifSegment(data)))).to.equal(shown);
        expect(tilesOf(pngOf(header, pngChunk('eXIf', data), pixels))).to.equal(shown);
      });
    }
  }

  it('is found behind XMP, which has the same marker', () => {
    const xmp = jpegSegment(0xe1, Buffer.from('http://ns.adobe.com/xap/1.0/\0'));
    expect(tilesOf(jpegWith(xmp, exifSegment(exif(6))))).to.equal(SHOWN[6]);
  });

  it('is ignored after the pixels of a PNG', () => {
    expect(tilesOf(pngOf(header, pixels, pngChunk('eXIf', exif(6))))).to.equal(SHOWN[1]);
  });

  it('is ignored when out of range or broken', () => {
    const cuts = Array.from({ length: 34 }, (_, length) => exif(6).subarray(0, length));
    for (const data of [exif(0), exif(9), exif(6, 'XX'), exif(6).with(4, 0xff), ...cuts]) {
      expect(tilesOf(jpegWith(exifSegment(data)))).to.equal(SHOWN[1]);
    }
  });
});
