import { execFileSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import fc from 'fast-check';
import { isPicture, loadPicture } from '../../lib/picture';
import { encodeServerPacket } from '../../lib/protocol/tau/server-codec';
import { tempFolder } from '../support/hooks';
import {
  expectBadPicture,
  fixture,
  fixturePath,
  pngData,
  pngHeader,
  pngOf,
  SCREEN,
} from './support';

/** Runs `main` in a fresh process that can collect garbage, and gives what it returns. */
function inFreshProcess(main, argument) {
  const library = JSON.stringify(require.resolve('../../lib/picture'));
  const script = `(${main})(require(${library}), ${JSON.stringify(argument)})
    .then((result) => console.log(JSON.stringify(result)))`;
  const flags = ['--expose-gc', '-r', './spec/support/register.js', '-e', script];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8' }));
}

describe('loadPicture', () => {
  it('gives one picture for a path, a file URL, the bytes and the picture itself', () => {
    const path = fixturePath('rgb.png');
    const picture = loadPicture(path);
    const url = pathToFileURL(path);
    const bytes = new Uint8Array(fixture('rgb.png'));
    for (const source of [relative('.', path), url, url.href, bytes, picture]) {
      expect(loadPicture(source)).to.equal(picture);
    }
  });

  it('tells the same bytes in another shape apart', () => {
    const data = new Uint8Array(8);
    const wide = loadPicture({ width: 2, height: 1, data });
    expect(loadPicture({ width: 1, height: 2, data }).hash).not.to.equal(wide.hash);
  });

  it('reads a file anew each time, and goes by its content, not its name', () => {
    const path = join(tempFolder(), 'chart.png');
    writeFileSync(path, fixture('baseline.jpg'));
    expect(loadPicture(path).forBrowser().format).to.equal('jpeg');
    writeFileSync(path, '<svg/>');
    expect(loadPicture(path).forBrowser().format).to.equal('svg');
  });

  it('copies what the caller may reuse', () => {
    const data = Buffer.from([31, 32, 33, 34]);
    const file = pngOf(pngHeader(1, 1), pngData([0, ...data]));
    const pictures = [loadPicture({ width: 1, height: 1, data }), loadPicture(file)];
    data.fill(0);
    file.fill(0);
    for (const { forTau } of pictures) expect([...forTau(SCREEN).data]).to.eql([34, 31, 32, 33]);
  });

  it('converts once for any number of clients', () => {
    const { forBrowser, forTau } = loadPicture(fixture('rgba.png'));
    expect(forBrowser()).to.equal(forBrowser());
    expect(forTau(SCREEN)).to.equal(forTau(SCREEN));
  });

  it('never underestimates the size on the wire', () => {
    const files = ['grey-1.png', 'rgba-16.png', 'dot-interlaced.png', 'baseline.jpg'].map(fixture);
    for (const source of [...files, `<svg>${'"é\n'.repeat(1000)}</svg>`]) {
      const { bytes, forBrowser, forTau } = loadPicture(source);
      const packet = (image) => ({ type: 'PutImage', id: 'picture-1000', image });
      expect(bytes).to.be.at.least(Buffer.byteLength(JSON.stringify(packet(forBrowser()))));
      expect(bytes).to.be.at.least(Buffer.byteLength(encodeServerPacket(packet(forTau(SCREEN)))));
    }
  });

  it('lets go of frames that nothing holds, and goes on sharing one that is held', () => {
    const result = inFreshProcess(async ({ loadPicture }) => {
      const frame = (n) => ({ width: 1, height: 1, data: Uint8Array.of(n, 0, 0, 0) });
      const collect = () => new Promise(setImmediate).then(() => globalThis.gc());
      const frames = Array.from({ length: 100 }, (_, n) => new WeakRef(loadPicture(frame(n))));
      await collect();
      const alive = frames.filter((ref) => ref.deref()).length;
      // Loaded again before the finaliser of its first picture has run.
      const held = loadPicture(frame(0));
      await collect();
      await collect();
      return { alive, isShared: loadPicture(frame(0)) === held };
    });
    expect(result).to.deep.equal({ alive: 0, isShared: true });
  });

  it('loads each decoder only when it is needed', () => {
    const steps = inFreshProcess(async ({ loadPicture }, paths) => {
      const decoders = () =>
        ['pngjs', 'jpeg-js'].filter((name) => require.resolve(name) in require.cache);
      const pictures = paths.map(loadPicture);
      pictures.forEach((picture) => picture.forBrowser());
      return [
        decoders(),
        ...pictures.map((picture) => picture.forTau({ width: 99, height: 99 }) && decoders()),
      ];
    }, ['rgb.png', 'baseline.jpg'].map(fixturePath));
    expect(steps).to.deep.equal([[], ['pngjs'], ['pngjs', 'jpeg-js']]);
  });

  const refusals = [
    ['a missing file', 'missing.png', `"missing.png": there is no such file in ${process.cwd()}`],
    ['a long path', `${'folder/'.repeat(50)}last.png`, 'last.png": there is no such file'],
    ['an empty path', '', 'the path is empty'],
    ['a folder', __dirname, 'it is a folder'],
    ['a device', devNull, 'not a regular file'],
    ['another kind of file', __filename, 'load.spec.ts": it is not a PNG, JPEG, GIF'],
    ['a TIFF', Buffer.from('II*\0 and so on'), 'the buffer: it is a TIFF file'],
    ['an empty buffer', Buffer.alloc(0), 'the buffer: it is empty'],
    ['an http address', 'http://example.invalid/a.png', 'never fetched from the network'],
    ['an https URL', new URL('https://example.invalid/a.png'), 'never fetched from the network'],
    ['a data URL', 'data:image/png;base64,AAAA', 'pass the bytes'],
    ['a promise', Promise.resolve(), 'the Promise: a picture is a path'],
    ['an ArrayBuffer', new ArrayBuffer(4), 'the ArrayBuffer: a picture is a path'],
    ['a number', 42, '42: a picture is a path'],
    ['nothing', undefined, 'undefined: a picture is a path'],
  ];
  for (const [what, source, phrase] of refusals) {
    it(`refuses ${what}`, () => void expectBadPicture(() => loadPicture(source), phrase));
  }

  it('refuses a huge file', () => {
    const path = join(tempFolder(), 'film.png');
    writeFileSync(path, '');
    truncateSync(path, 161 * 2 ** 20);
    expectBadPicture(() => loadPicture(path), path, 'larger than 160 MiB');
  });

  it("keeps a URL's password and query out of the message", () => {
    const load = () => loadPicture('https://me:secret@example.invalid/a.png?token=secret');
    const { message } = expectBadPicture(load, '"https://example.invalid/a.png"');
    expect(message).not.to.include('secret');
  });

  it('refuses any other value as bad-picture', () => {
    const anything = fc.anything({
      withBigInt: true,
      withMap: true,
      withNullPrototype: true,
      withTypedArray: true,
    });
    const other = anything.filter((value) => typeof value !== 'string');
    fc.assert(fc.property(other, (value) => void expectBadPicture(() => loadPicture(value))));
  });
});

describe('isPicture', () => {
  it('is true only of what loadPicture gave', () => {
    const picture = loadPicture('<svg/>');
    expect([picture, { ...picture }, '<svg/>', null].map(isPicture)).to.eql([
      true,
      false,
      false,
      false,
    ]);
  });
});
