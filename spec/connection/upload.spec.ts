import { createServer } from 'node:http';
import { posix, win32 } from 'node:path';
import { Writable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject } from 'rxjs';
import { button, column, fileInput, label, list } from '../../lib';
import { safeName } from '../../lib/connection/files/names';
import { rawBrowser } from '../support/clients';
import { listening } from '../support/http';
import { KEY, start } from '../support/server';
import { until } from '../support/wait';
import { inbox, serving, transferClient } from '../support/files';

const statusOf = async (request) => (await request.answer).statusCode;

describe('an upload', () => {
  /** Sends 3 of 10 bytes. */
  async function begin(client, files, fields?) {
    const granted = await client.ask(10, fields);
    const request = client.post(granted.ticket);
    request.write('abc');
    return { granted, request, file: await until(() => files[0]) };
  }

  it('streams to onFile while taps go on, and its ticket works once', async () => {
    const { files, input } = inbox();
    const note$ = new BehaviorSubject('Tap');
    const tap = button({ id: 'b', note: note$, onClick: () => note$.next('Tapped') });
    const { client, server } = await serving(column(input, tap));
    const { granted, request, file } = await begin(client, files, { name: '../../a.txt' });
    client.click('b');
    await until(() => client.note('b') === 'Tapped');
    expect(await statusOf(client.post(granted.ticket).end('0123456789'))).to.equal(410);
    expect(await statusOf(request.end('defghij'))).to.equal(204);
    expect(String(await until(() => file.bytes))).to.equal('abcdefghij');
    expect(file).to.include({ name: 'a.txt', type: 'text/plain', size: 10 });
    expect(await client.ended(granted)).to.not.have.property('failure');
    expect(server.errors).to.deep.equal([]);
  });

  it('may be empty, and of no known type', async () => {
    const { files, input } = inbox({ maxBytes: 0 });
    const { client } = await serving(input);
    const { ticket } = await client.ask(0, { mediaType: 'text/html\r\nx: y' });
    expect(await statusOf(client.post(ticket).end())).to.equal(204);
    await until(() => files[0].bytes.length === 0);
    expect(files[0].type).to.equal('application/octet-stream');
  });

  it('is refused at once unless a usable input has room for it', async () => {
    const inputs = [
      { maxBytes: 10 },
      { id: 'off', enabled: false },
      { id: 'hidden', visible: false },
      { id: 'many', multiple: true },
    ].map((props) => inbox(props).input);
    const content = column(inputs, button({ id: 'b' }));
    const { client, server } = await serving(content, { limits: { transfers: 3 } });
    const failure = async (size, id) => (await client.ask(size, { id })).failure;
    expect(await failure(11, 'file')).to.match(/larger than 10 bytes/);
    expect(await failure(1, 'off')).to.match(/disabled/);
    expect(await failure(1, 'hidden')).to.match(/hidden/);
    expect(await failure(1, 'b')).to.match(/no such input/);
    expect(await failure(100 * 2 ** 20 + 1, 'many')).to.match(/larger than 104857600/);
    expect(await failure(10, 'file')).to.equal(undefined);
    expect(await failure(10, 'file')).to.match(/one file at a time/);
    expect([await failure(1, 'many'), await failure(1, 'many')]).to.eql([undefined, undefined]);
    expect(await failure(1, 'many')).to.match(/limits\.transfers/);
    expect(server.codes()).to.deep.equal([...Array(6).fill('refused-input'), 'limit']);
  });

  it('does not begin once its input is disabled, but goes on if it has', async () => {
    const enabled = new BehaviorSubject(true);
    const { files, input } = inbox({ enabled, multiple: true });
    const { client } = await serving(input);
    const { request } = await begin(client, files);
    const late = await client.ask(1);
    enabled.next(false);
    expect(await text(await client.post(late.ticket).end('x').answer)).to.match(/disabled/);
    expect(await statusOf(request.end('defghij'))).to.equal(204);
    expect(files).to.have.length(1);
  });

  const mishaps = {
    'cut off': ({ request }) => request.destroy(),
    'only 4 of its 10 bytes': ({ request }) => request.end('d'),
    'more than its 10 bytes': ({ request }) => request.end('defghijk'),
    cancelled: ({ client, granted: { transfer } }) =>
      client.send({ type: 'CancelTransfer', transfer }),
    'input has gone': ({ connection }) => connection.show(label('Other')),
    'connection has ended': ({ connection }) => connection.close(),
    reloaded: ({ server, client }) => transferClient(server.port, { token: client.welcome.token }),
  };
  for (const [reason, cause] of Object.entries(mishaps))
    it(`errors its stream with "${reason}"`, async () => {
      const { files, input } = inbox();
      const served = await serving(input);
      const begun = await begin(served.client, files);
      await cause({ ...served, ...begun });
      const error = await until(() => begun.file.error);
      expect(error.code).to.equal('transfer-failed');
      expect(error.message).to.include(reason).and.include('"a.txt"');
      expect(await statusOf(begun.request)).to.not.equal(204);
    });

  it('never reaches onFile if the request has another length than was asked for', async () => {
    const { files, input } = inbox();
    const { client } = await serving(input);
    const request = client.post((await client.ask(10)).ticket, { 'content-length': 2 ** 30 });
    expect(await statusOf(request)).to.equal(409);
    expect(files).to.deep.equal([]);
  });

  it('ends when its row leaves, and not when it moves', async () => {
    const { files, input } = inbox();
    const items = new BehaviorSubject(['a']);
    const { client } = await serving(list({ items, key: String }, () => input));
    const id = [...client.screen.nodes.values()].flat().find((n) => n.kind === 'fileInput').id;
    const { file, granted } = await begin(client, files, { id });
    items.next(['b', 'a']);
    expect(file.stream.destroyed).to.equal(false);
    items.next(['b']);
    expect((await client.ended(granted)).failure).to.equal('Its input has gone.');
    await until(() => file.error);
  });

  it('is reported once if it fails, whether onFile passes the error on or nobody listens', async () => {
    const sink = () => new Writable({ write: (_, __, done) => done() });
    for (const read of [(stream) => pipeline(stream, sink()), (stream) => stream.resume()]) {
      const files = [];
      const onFile = (file) => (files.push(file), read(file.stream));
      const { client, server } = await serving(fileInput({ id: 'file', onFile }));
      const { request, granted } = await begin(client, files);
      request.destroy();
      await client.ended(granted);
      expect(server.codes()).to.deep.equal(['transfer-failed']);
    }
  });

  it('fails if onFile throws or destroys it, and keeps the error from the user', async () => {
    const handlers = [
      () => fail(),
      async () => fail(),
      ({ stream }) => void stream.destroy(new Error('/secret/path')),
    ];
    function fail() {
      throw new Error('/secret/path');
    }
    for (const [at, onFile] of handlers.entries()) {
      const { client, server } = await serving(fileInput({ id: 'file', onFile }));
      const request = client.post((await client.ask(10)).ticket);
      expect(await text(await request.answer)).to.equal('The program did not take the file.');
      expect(server.codes()).to.deep.equal(at < 2 ? ['handler-failed'] : []);
    }
  });

  it('is read only as fast as the program reads, and given up if that is never', async () => {
    let stream;
    const input = fileInput({ id: 'file', onFile: (file) => void (stream = file.stream) });
    const { client, server } = await serving(input, { limits: { transferIdleMs: 400 } });
    const granted = await client.ask(2 ** 24);
    client.post(granted.ticket).end(Buffer.alloc(2 ** 24));
    expect((await client.ended(granted)).failure).to.match(/not reading.*transferIdleMs/);
    expect(stream.readableLength).to.be.within(1, 2 ** 18);
    expect(server.codes()).to.deep.equal(['transfer-failed']);
  });

  it('keeps its ticket only while the client says that it is sending', async () => {
    const { client } = await serving(inbox({ multiple: true }).input, {
      limits: { transferIdleMs: 400 },
    });
    const [held, unused] = [await client.ask(2 ** 20), await client.ask(1)];
    let bytes = 0;
    await until(() => {
      client.send({ type: 'TransferProgress', transfer: held.transfer, bytes: ++bytes });
      return client.ofType('TransferEnded').length;
    });
    expect(await statusOf(client.post(held.ticket).end(Buffer.alloc(2 ** 20)))).to.equal(204);
    expect(await statusOf(client.post(unused.ticket).end('x'))).to.equal(410);
  });

  it("names the requestTimeout of the program's own server if that cuts it", async () => {
    const { files, input } = inbox();
    const timeouts = { requestTimeout: 500, headersTimeout: 500, connectionsCheckingInterval: 50 };
    const own = createServer(timeouts);
    const port = await listening(own);
    await start((c) => void c.show(input), { server: own, port: undefined, host: undefined });
    const { file } = await begin(await transferClient(port), files);
    expect((await until(() => file.error)).message).to.include('requestTimeout');
  });
});

describe('a ticket', () => {
  async function withRoles() {
    const [owners, guests] = [inbox({ id: 'firmware' }), inbox()];
    const app = (c) => void c.show(c.role === 'owner' ? owners.input : guests.input);
    const server = await start(app, { pairing: { key: KEY, roles: ['guest'] } });
    const key = new URL(server.urlFor('guest')).hash.replace('#key=', '');
    const owner = await transferClient(server.port, { key: KEY });
    const guest = await transferClient(server.port, { key });
    return { server, owner, guest, key, owners };
  }

  it("gives a guest nothing of the owner's", async () => {
    const { server, owner, guest, key, owners } = await withRoles();
    const saving = server.connections[0].download('secret.txt', 'secret');
    const offer = await owner.offer();
    const granted = await owner.ask(1, { id: 'firmware' });

    expect((await guest.ask(1, { id: 'firmware' })).failure).to.match(/no such input/);
    // The same name as the owner's transfer, on another connection.
    const own = await guest.ask(1, { id: 'file' });
    guest.send({
      type: 'Upload',
      id: 'file',
      ...{ name: '', mediaType: '', size: 1 },
      transfer: offer.transfer,
    });
    for (const { transfer } of [offer, granted]) guest.send({ type: 'CancelTransfer', transfer });
    await guest.ended(offer);
    for (const proof of [own.ticket, key, guest.welcome.token, offer.transfer, ''])
      expect((await guest.get(proof)).statusCode).to.equal(410);
    expect(JSON.stringify(guest.packets)).to.not.match(
      new RegExp(`${offer.ticket}|${granted.ticket}|${KEY}`),
    );

    expect(await statusOf(owner.post(granted.ticket).end('x'))).to.equal(204);
    expect(String(await buffer(await owner.get(offer.ticket)))).to.equal('secret');
    expect([await saving, owners.files.length]).to.deep.equal([true, 1]);
  });

  it('is no key and no token, and neither of those is a ticket', async () => {
    const { server, owner, guest, key } = await withRoles();
    const { ticket } = await owner.ask(1, { id: 'firmware' });
    const stranger = await rawBrowser(server.port, { key: ticket, token: ticket });
    expect((await until(() => stranger.bye)).next).to.equal('pair');
    const again = await transferClient(server.port, { key, token: ticket });
    expect(again.welcome.role).to.equal('guest');
    for (const proof of [KEY, owner.welcome.token])
      expect(await statusOf(guest.post(proof).end('x'))).to.equal(410);
  });

  it('is good only at its own server, from its own site, while its connection lasts', async () => {
    const [{ client, connection }, other] = [
      await serving(inbox().input),
      await serving(label('')),
    ];
    const { ticket } = await client.ask(1);
    expect(await statusOf(other.client.post(ticket).end('x'))).to.equal(410);
    for (const headers of [{ origin: 'http://other.test' }, { host: 'other.test' }])
      expect(await statusOf(client.post(ticket, headers).end('x'))).to.equal(403);
    connection.close();
    expect(await statusOf(client.post(ticket).end('x'))).to.equal(410);
  });
});

describe('the name of a file', () => {
  it('stays as it is if it is safe, and otherwise as near as can be', () => {
    const names = {
      'Übung 1 (final) 日本語.tar.gz': 'Übung 1 (final) 日本語.tar.gz',
      '../../etc/passwd': 'passwd',
      'C:\\Users\\me\\a.txt': 'a.txt',
      'a.txt:stream': 'a.txt_stream',
      '..': 'file',
      '': 'file',
      '.npmrc': '_npmrc',
      '-rf': '_rf',
      'NUL.txt': '_NUL.txt',
      'com¹ .log': '_com¹ .log',
      'console.log': 'console.log',
      'a.exe. .': 'a.exe',
      'a\0\r\n\u202egpj.exe': 'a____gpj.exe',
      [`${'é'.repeat(300)}.gcode`]: `${'é'.repeat(124)}.gcode`,
    };
    for (const [given, safe] of Object.entries(names)) expect(safeName(given)).to.equal(safe);
  });

  it('always names a file right in the folder', () => {
    const unit = fc.constantFrom(...'./\\ :a\0', '..', 'con', '\ud83d', '😀'.repeat(40));
    fc.assert(
      fc.property(fc.string({ unit }), (given) => {
        const name = safeName(given);
        for (const { dirname, resolve } of [posix, win32])
          expect(dirname(resolve('/in', name))).to.equal(resolve('/in'));
        expect(Buffer.byteLength(name)).to.be.within(1, 255);
        expect(name).to.not.match(/^con *(\.|$)|[. ]$|[:\0]|\p{Cs}/u);
      }),
    );
  });
});
