import { randomBytes } from 'node:crypto';
import zlib from 'node:zlib';
import { expect } from 'chai';
import { BehaviorSubject, Subject } from 'rxjs';
import { column, image, label } from '../../lib';
import { fixture, insert, jpegSegment } from '../picture/support';
import { browserClient, CARRIERS, DEVICE, rawBrowser } from '../support/clients';
import { cleanUp } from '../support/hooks';
import { createProxy } from '../support/proxy';
import { start } from '../support/server';
import { until } from '../support/wait';

/** A JPEG with so many comments of 50 kB. */
const photo = (count) =>
  insert(
    fixture('baseline.jpg'),
    2,
    ...Array.from({ length: count }, () => jpegSegment(0xfe, randomBytes(50_000))),
  );

const shows = ({ screen, node }, file) =>
  screen.images.byId.get(node('i').image)?.base64 === file.toString('base64');

async function serveCamera() {
  const [source, note] = [new Subject(), new BehaviorSubject('')];
  const content = column(label({ id: 'l', note }), image({ id: 'i', source }));
  return { source, note, server: await start((connection) => connection.show(content)) };
}

async function slowly(server, bitsPerSecond) {
  const proxy = await createProxy(server.port, { delayMs: 20, bitsPerSecond });
  cleanUp(() => proxy.close());
  return proxy;
}

function countCalls(name) {
  const original = zlib[name];
  const calls = { count: 0 };
  const define = (value) => Object.defineProperty(zlib, name, { value });
  define((...args) => (calls.count++, original(...args)));
  cleanUp(() => define(original));
  return calls;
}

describe('A large picture', () => {
  it('is compressed once for all phones, off the event loop, and reaches every kind of socket', async () => {
    const { source, server } = await serveCamera();
    // On loopback, compressing stops as soon as the way has shown how fast it is.
    const proxy = await slowly(server, 2e6);
    const clients = await Promise.all([
      ...[1, 2, 3].map(() => browserClient(proxy.port, { deflate: true })),
      ...Object.values(CARRIERS).map((carrier) => browserClient(server.port, {}, carrier)),
    ]);
    const [elsewhere, here] = [countCalls('deflate'), countCalls('deflateSync')];
    const file = photo(4);
    source.next(file);
    await until(() => clients.every((client) => shows(client, file)));
    expect(elsewhere.count).to.be.within(1, Math.ceil((file.length * 4) / 3 / 16_384) + 1);
    expect(here.count).to.equal(0);
    expect(clients[0].bytes).to.be.below(clients[3].bytes * 0.85);
  });

  it('is compressed off the event loop over plain HTTP too', async () => {
    const { source, server } = await serveCamera();
    const carrier = { ...CARRIERS['plain HTTP'], headers: { 'accept-encoding': 'gzip' } };
    const client = await browserClient(server.port, {}, carrier);
    const [elsewhere, here] = [countCalls('gzip'), countCalls('gzipSync')];
    const file = photo(4);
    source.next(file);
    await until(() => shows(client, file));
    expect(elsewhere.count).to.be.above(0);
    expect(here.count).to.equal(0);
  });

  it('is sent anew when its bytes are changed in place', async () => {
    const { source, server } = await serveCamera();
    const client = await browserClient(server.port);
    const file = photo(1);
    source.next(file);
    server.connections[0].toast('Sent');
    file[100] ^= 1;
    source.next(file);
    await until(() => shows(client, file));
  });

  it('is whole after a cut in its middle, and before a goodbye', async () => {
    const { source, server } = await serveCamera();
    const device = { ...DEVICE, features: ['interleave'] };
    const proxy = await slowly(server, 3e6);
    const client = await browserClient(proxy.port, { device });
    const files = [photo(1), photo(3), photo(3)];
    source.next(files[0]);
    await until(() => shows(client, files[0]));
    const { frame } = client;
    client.isMute = true;
    source.next(files[1]);
    await until(() => client.frame > frame);
    proxy.cut();
    const hello = { device, deflate: true, token: client.welcome.token, frame };
    const back = await rawBrowser(server.port, hello);
    const has = (file) =>
      back.ofType('PutImage').some(({ image }) => image.base64 === file.toString('base64'));
    await until(() => has(files[1]) && back.ofType('SetImageRefForElem').length > 0);
    source.next(files[2]);
    server.connections[0].close();
    await until(() => back.bye);
    expect(has(files[2])).to.equal(true);
  });

  for (const features of [['interleave'], []])
    it(`${features[0] ? 'lets a note pass' : 'holds a note back'} on a slow link, for the features [${features}]`, async () => {
      const { source, note, server } = await serveCamera();
      const proxy = await slowly(server, 2e6);
      const client = await browserClient(proxy.port, { device: { ...DEVICE, features } });
      const files = [photo(1), photo(4), photo(1), photo(1)];
      source.next(files[0]);
      await until(() => shows(client, files[0]));
      const { frame, packets } = client;
      const known = packets.length;
      source.next(files[1]);
      await until(() => client.frame > frame + 1);
      for (const file of files.slice(2)) source.next(file);
      note.next('Answer');
      await until(() => shows(client, files[3]) && client.note('l') === 'Answer');
      const types = packets.slice(known).map(({ type }) => type);
      expect(types.indexOf('SetNote') < types.indexOf('PutImage')).to.equal(features.length > 0);
      expect(types.filter((type) => type === 'PutImage')).to.have.length(2);
    });
});
