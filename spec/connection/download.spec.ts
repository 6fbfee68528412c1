import { createReadStream } from 'node:fs';
import { connect } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { firstValueFrom } from 'rxjs';
import { label } from '../../lib';
import { browserClient, tauClient } from '../support/clients';
import { request } from '../support/http';
import { start } from '../support/server';
import { rejection, until } from '../support/wait';
import { serving, transferClient } from '../support/files';

const endless = () =>
  new Readable({
    read() {
      this.given = (this.given ?? 0) + 2 ** 16;
      this.push(Buffer.alloc(2 ** 16));
    },
  });

describe('a download', () => {
  const open = (options?) => serving(label('Files'), options);

  it('takes text, bytes or a Readable, and its ticket works once', async () => {
    const { client, connection, server } = await open();
    const contents = [
      ['é\n', 'é\n'],
      ['', ''],
      [new TextEncoder().encode('-bytes').subarray(1), 'bytes'],
      [Readable.from(['a', Buffer.from('é')]), 'aé'],
      [Readable.from([]), ''],
      [new PassThrough().end(), ''],
    ];
    for (const [at, [content, expected]] of contents.entries()) {
      const saving = connection.download('a.txt', content);
      const { ticket } = await client.offer(at);
      expect(String(await buffer(await client.get(ticket)))).to.equal(expected);
      expect(await saving).to.equal(true);
      expect((await client.get(ticket)).statusCode).to.equal(410);
    }
    expect(server.errors).to.deep.equal([]);
  });

  it('is an attachment whatever its name holds, and a HEAD does not use it up', async () => {
    const { client, connection } = await open();
    connection.download('../é"; a=\r\nb\ud83d\'.html', '<script></script>');
    const headers = { cookie: `other=1; tau-7=${(await client.offer()).ticket}` };
    await request(`${client.url}?tau-cookie=7`, { method: 'HEAD', headers });
    expect((await request(`${client.url}?tau-cookie=7`, { headers })).headers).to.include({
      'content-type': 'application/octet-stream',
      'x-content-type-options': 'nosniff',
      'content-disposition': `attachment; filename="___ a___b__.html"; filename*=UTF-8''%C3%A9_%3B%20a%3D__b_%27.html`,
    });
  });

  /** Asks as a link does. */
  const follow = (client, ticket) =>
    fetch(`${client.url}?tau-cookie=7`, { headers: { cookie: `tau-7=${ticket}` } });

  it('comes whole to a browser that drops its first request and makes another', async () => {
    const { client, connection, server } = await open();
    const source = new PassThrough();
    source.write('first half, ');
    const saving = connection.download('a.txt', source);
    const { ticket } = await client.offer();
    await (await follow(client, ticket)).body.cancel();
    expect((await client.offer(1)).ticket).to.equal(ticket);
    source.end('second half');
    for (const time of ['second', 'third'])
      expect(await (await follow(client, ticket)).text(), time).to.equal('first half, second half');
    expect({ isSent: await saving, errors: server.errors }).to.eql({ isSent: true, errors: [] });
    connection.close();
    expect((await follow(client, ticket)).status).to.equal(410);
  });

  it('keeps only the start of a Readable for that, and fails at once past it', async () => {
    const { client, connection } = await open();
    const source = endless();
    const saving = connection.download('a', source);
    const { ticket } = await client.offer();
    let bytes = 0;
    for await (const { length } of (await follow(client, ticket)).body)
      if ((bytes += length) > 2 ** 24) break;
    expect(await saving).to.equal(false);
    expect((await follow(client, ticket)).status).to.equal(410);
  });

  it('goes on when its page stays away for good', async () => {
    const { client, connection } = await open({ resumeMs: 0 });
    const source = new PassThrough();
    const saving = connection.download('a.txt', source);
    const response = await client.get((await client.offer()).ticket);
    client.ws.terminate();
    await firstValueFrom(connection.closed$);
    source.end('text');
    expect(String(await buffer(response))).to.equal('text');
    expect(await saving).to.equal(true);
  });

  const faults = {
    errors: (source) => source.destroy(new Error('The disk broke')),
    'is destroyed': (source) => source.destroy(),
    'gives what is not bytes': (source) => source.write({}),
  };
  for (const [fault, cause] of Object.entries(faults))
    it(`is broken off if its Readable ${fault}`, async () => {
      const { client, connection, server } = await open();
      const source = new PassThrough({ objectMode: true });
      const saving = connection.download('a.txt', source);
      const response = await client.get((await client.offer()).ticket);
      source.write('half');
      await until(() => client.ofType('TransferProgress').some(({ bytes }) => bytes === 4));
      cause(source);
      expect((await rejection(buffer(response))).message).to.equal('aborted');
      expect([await saving, ...server.codes()]).to.deep.equal([false, 'transfer-failed']);
    });

  it('breaks off inside a chunk, even in the HTTP/1.0 that nginx asks in', async () => {
    const { client, connection, server } = await open();
    const source = new PassThrough();
    source.write('half');
    connection.download('a', source);
    const { ticket } = await client.offer();
    const socket = connect(server.port, '127.0.0.1');
    socket.write(`GET /transfer HTTP/1.0\r\nhost: localhost\r\ntau-ticket: ${ticket}\r\n\r\n`);
    await until(() => source.readableLength === 0 && source.destroy());
    expect(String(await buffer(socket))).to.match(/chunked.*\r\n4\r\nhalf\r\nff\r\n$/s);
  });

  it('fails if its file is missing, or its Readable has been read', async () => {
    const { client, connection, server } = await open();
    const used = Readable.from(['a']);
    await buffer(used);
    expect(await connection.download('a', createReadStream(`${__filename}.none`))).to.equal(false);
    expect(await connection.download('b', used)).to.equal(false);
    expect((await client.get((await client.offer()).ticket)).statusCode).to.equal(410);
    expect(server.errors[0].message).to.match(/"a" failed: ENOENT/);
    expect(server.errors[1].message).to.match(/read already/);
  });

  const stops = {
    'the browser stops': ({ response }) => response.destroy(),
    'the user cancels': ({ client, offer: { transfer } }) =>
      client.send({ type: 'CancelTransfer', transfer }),
    'the connection ends': ({ connection }) => connection.close(),
    'the server closes': ({ server }) => server.close(),
  };
  for (const [when, stop] of Object.entries(stops))
    it(`reads no faster than the client, and lets go when ${when}`, async () => {
      const served = await open();
      const source = endless();
      const saving = served.connection.download('a', source);
      const offer = await served.client.offer();
      const response = await served.client.get(offer.ticket);
      await until(() => source.isPaused() && source.given > 2 ** 17);
      expect(source.given).to.be.below(2 ** 26);
      await stop({ ...served, offer, response });
      expect([await saving, source.destroyed]).to.deep.equal([false, true]);
      await rejection(buffer(response));
    });

  it('destroys a Readable that is never fetched, or is one too many', async () => {
    const { connection, server } = await open({ limits: { transfers: 1, transferIdleMs: 50 } });
    const sources = [endless(), endless()];
    const saved = await Promise.all(sources.map((source) => connection.download('a', source)));
    expect(saved).to.deep.equal([false, false]);
    expect(sources.map(({ destroyed }) => destroyed)).to.deep.equal([true, true]);
    expect(server.codes()).to.deep.equal(['limit', 'transfer-failed']);
  });

  it('is offered again to a page that was reloaded', async () => {
    const { client, connection, server } = await open();
    connection.download('a', 'text');
    const offer = await client.offer();
    const reloaded = await transferClient(server.port, { token: client.welcome.token });
    expect(await reloaded.offer()).to.deep.equal(offer);
  });

  it('is not offered to a client that has not said it can', async () => {
    const server = await start((connection) => void connection.show(label('')));
    const clients = [await browserClient(server.port), await tauClient(server.tauPort)];
    for (const connection of server.connections) {
      const source = createReadStream(`${__filename}.none`);
      expect([await connection.download('a', source), source.destroyed]).to.eql([false, true]);
      connection.show(label('After'));
    }
    await until(() => clients.every((client) => client.text() === 'After'));
    expect(clients[0].ofType('Download')).to.deep.equal([]);
    expect(server.errors).to.deep.equal([]);
  });

  it('says what is wrong with its arguments', async () => {
    const { connection } = await open();
    expect(() => connection.download(undefined, 'a')).to.throw(/name must be a string/);
    expect(() => connection.download('a', { a: 1 })).to.throw(/text, bytes or a Readable/);
    expect(() => connection.download('a', Promise.resolve(''))).to.throw(/await it/);
    expect(() => connection.download('a', '', { size: -1 })).to.throw(/size must be/);
  });
});
