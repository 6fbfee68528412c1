import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { encode } from 'jpeg-js';
import { loadPicture } from '../../lib/picture';
import { fit } from '../../lib/picture/size';
import { rejection } from '../support/wait';
import {
  exif,
  exifSegment,
  grid,
  insert,
  pngData,
  pngHeader,
  pngOf,
  rowsOf,
  SCREEN,
} from './support';

const raw = (width, height, pixel) => ({
  width,
  height,
  data: Uint8Array.from(grid(width, height, pixel).flat(2)),
});
/** Just too large to be converted on the event loop. */
const large = (grey) => ({ width: 1000, height: 500, data: Buffer.alloc(2e6, grey) });
const shrunk = (pixels, width, height) => rowsOf(loadPicture(pixels).forTau({ width, height }));

describe("a picture larger than a TAU client's screen", () => {
  it('fits it, keeps its shape and is never enlarged', () => {
    const side = fc.integer({ min: 1, max: 5000 });
    const size = fc.record({ width: side, height: side });
    const property = fc.property(size, size, (picture, screen) => {
      const { width, height } = fit(picture, screen);
      expect(width).to.be.within(1, Math.min(picture.width, screen.width));
      expect(height).to.be.within(1, Math.min(picture.height, screen.height));
      const skew = Math.abs(width * picture.height - height * picture.width);
      expect(skew).to.be.at.most(picture.width + picture.height);
    });
    fc.assert(property, { seed: 1 });
  });

  it('keeps its size, up to 16 megapixels, if the screen has none', () => {
    const none = { width: 0, height: 0 };
    expect(fit({ width: 640, height: 480 }, none)).to.eql({ width: 640, height: 480 });
    expect(fit({ width: 5000, height: 5000 }, none)).to.eql({ width: 4096, height: 4096 });
  });

  it('has the mean of the pixels that each new one covers', () => {
    const stripes = raw(3, 3, (x) => [[0, 90, 240][x], 7, 255, 255]);
    const row = [30, 190].map((red) => [red, 7, 255, 255]);
    expect(shrunk(stripes, 2, 2)).to.eql([row, row]);
  });

  it('takes no colour from clear pixels', () => {
    const half = raw(2, 2, (x) => (x ? [0, 255, 0, 0] : [200, 0, 0, 254]));
    expect(shrunk(half, 1, 1)).to.eql([[[200, 0, 0, 127]]]);
  });
});

describe('a large picture for TAU', () => {
  it('is decoded, turned and scaled while the event loop runs', async () => {
    const { data } = encode(
      raw(640, 320, (x) => [x < 320 ? 255 : 0, 0, 0, 255]),
      95,
    );
    const picture = loadPicture(insert(data, 2, exifSegment(exif(6))));
    const pending = picture.forTau({ width: 1, height: 2 });
    expect(await Promise.race([pending, new Promise((resolve) => setImmediate(resolve))])).to.equal(
      undefined,
    );
    const [[top], [bottom]] = rowsOf(await pending);
    expect(top[0]).to.be.above(250);
    expect(bottom[0]).to.be.below(5);
  });

  it('is converted once for each size of screen', async () => {
    const { forTau } = loadPicture(large(1));
    const small = { width: 100, height: 100 };
    const [first, second, third] = await Promise.all([small, small, SCREEN].map((s) => forTau(s)));
    expect(second).to.equal(first).and.include({ width: 100, height: 50 });
    expect(third).to.include({ width: 1000, height: 500 });
    expect(forTau({ width: 100, height: 900 })).to.equal(first);
  });

  it('is refused once if it is damaged, and the next one is converted', async () => {
    const { forTau } = loadPicture(pngOf(pngHeader(900, 900), pngData([0])));
    const error = await rejection(forTau(SCREEN));
    expect(error.code).to.equal('bad-picture');
    expect(error.message).to.match(/the buffer: the PNG is damaged/);
    expect(() => forTau(SCREEN)).to.throw(error);
    expect(await loadPicture(large(2)).forTau(SCREEN)).to.include({ width: 1000 });
  });

  it('is dropped when every caller has aborted, and can be asked for again', async () => {
    const [shared, alone] = [large(3), large(4)].map(loadPicture);
    const leaving = new AbortController();
    shared.forTau(SCREEN, leaving.signal);
    const kept = shared.forTau(SCREEN);
    const dropped = alone.forTau(SCREEN, leaving.signal);
    leaving.abort();
    const again = alone.forTau(SCREEN);
    expect((await rejection(dropped)).message).to.include('no longer wanted');
    expect([(await kept).data[0], (await again).data[0]]).to.eql([3, 4]);
  });

  it('gives up the oldest when too many wait', async () => {
    const { forTau } = loadPicture(large(5));
    const leaving = new AbortController();
    const oldest = forTau(SCREEN);
    for (let width = 1; width < 300; width++) forTau({ width, height: 500 }, leaving.signal);
    leaving.abort();
    expect((await rejection(oldest)).message).to.include('wait to be converted');
  });

  it('is converted again once others have filled the cache', async () => {
    const frame = (grey) => ({ width: 4096, height: 2050, data: Buffer.alloc(4096 * 8200, grey) });
    const whole = { width: 0, height: 0 };
    const pictures = [1, 2, 3, 4].map((grey) => loadPicture(frame(grey)));
    await Promise.all(pictures.map(({ forTau }) => forTau(whole)));
    expect(pictures[3].forTau(whole)).to.include({ format: 'argb' });
    expect(pictures[0].forTau(whole, AbortSignal.abort())).to.be.a('promise');
  });

  it('is not decoded past 32 megapixels', () => {
    expect(loadPicture(pngOf(pngHeader(8192, 4097), pngData([0]))).forTau(SCREEN)).to.equal(
      undefined,
    );
  });

  it('keeps a process alive until it is ready, and no longer', async () => {
    const script = `
      const { loadPicture } = require(${JSON.stringify(require.resolve('../../lib/picture'))});
      const picture = loadPicture({ width: 1000, height: 500, data: Buffer.alloc(2e6) });
      const exits = [];
      process.on('worker', (worker) => worker.on('exit', () => exits.push('worker')));
      picture.forTau({ width: 10, height: 10 }).then(({ width }) =>
        process.once('beforeExit', () => console.log(width, exits)));`;
    const flags = ['-r', './spec/support/register.js', '-e', script];
    const { stdout } = await promisify(execFile)(process.execPath, flags);
    expect(stdout).to.equal('10 []\n');
  });
});
