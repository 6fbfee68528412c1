import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { button } from '../../lib';
import { browserClient, DEVICE, rawBrowser } from '../support/clients';
import { virtualTime } from '../support/clock';
import { listening, request } from '../support/http';
import { KEY, start } from '../support/server';
import { collect, rejection, turns, until } from '../support/wait';

const HTTP = { scheme: 'http' };
const CLICK = '{"type":"ButtonClick","id":"b"}\n';

async function connected(options) {
  const holds = [];
  const server = await start((connection) => {
    const ui = connection.show(button({ id: 'b' }));
    ui.held('b').subscribe((isHeld) => holds.push(isHeld));
  }, options);
  const client = await browserClient(server.port, { key: KEY }, HTTP);
  client.isMute = true;
  await turns(20);
  const [connection] = server.connections;
  const [clicks, online] = [collect(connection.buttonClick$), collect(connection.online$)];
  return { server, client, connection, clicks, online, holds };
}

describe('a socket over plain HTTP', () => {
  it('acts once on a request that is repeated, and then must be resumed', async () => {
    const { client, clicks, online } = await connected();
    const headers = { 'tau-send': ++client.ws.sends };
    const answers = [await client.ws.ask(headers, CLICK), await client.ws.ask(headers, CLICK)];
    expect([answers.map(({ status }) => status), clicks, online]).to.deep.equal([
      [204, 410],
      ['b'],
      [true, false],
    ]);
  });

  for (const [name, headers, body] of [
    ['a request out of turn', ({ sends }) => ({ 'tau-send': sends + 2 }), CLICK],
    ['half a message', ({ sends }) => ({ 'tau-send': sends + 1 }), CLICK.trim()],
    ['a second request for messages', () => ({ 'tau-receive': 1 })],
    ['a request without a number', () => ({})],
  ])
    it(`ends at ${name}, which does nothing`, async () => {
      const { client, clicks, online } = await connected();
      expect((await client.ws.ask(headers(client.ws), body)).status).to.be.oneOf([400, 410]);
      expect([clicks, online]).to.deep.equal([[], [true, false]]);
    });

  it('reads a character that is cut between two pieces of a body', async () => {
    const { client, connection } = await connected();
    const packets = collect(connection);
    const body = client.ws.begin({ 'tau-send': ++client.ws.sends });
    for (const byte of Buffer.from('{"type":"ImageUpdated","id":"👋"}\n')) {
      body.write(Buffer.of(byte));
      await turns();
    }
    await once(body.end(), 'response');
    expect(packets).to.deep.equal([{ type: 'ImageUpdated', id: '👋' }]);
  });

  it('lets go of a held button at once when the client vanishes', async () => {
    virtualTime();
    const { client, holds } = await connected();
    client.send({ type: 'Hold', id: 'b', phase: 'down' });
    await until(() => holds.at(-1) === true);
    client.ws.terminate();
    await until(() => holds.at(-1) === false);
  });

  it('answers a waiting request before a proxy would give up on it', async () => {
    const clock = virtualTime();
    const server = await start(() => {}, { heartbeatMs: 1e6, limits: { introduceMs: 1e6 } });
    const ask = (headers) => request(`${server.url}socket`, { method: 'POST', headers });
    const id = (await ask({ 'tau-socket': 'new' })).headers['tau-socket'];
    const waiting = ask({ 'tau-socket': id, 'tau-receive': 1 });
    await turns(20);
    clock.tick(25_000);
    expect(await waiting).to.include({ status: 200, text: '' });
    await request(`${server.url}socket`, { method: 'DELETE', headers: { 'tau-socket': id } });
  });

  it('needs the key, its own Origin and a small first message, like a WebSocket', async () => {
    const { server } = await connected({ pairing: { key: KEY } });
    const keyless = await rawBrowser(server.port, {}, HTTP);
    const large = await rawBrowser(server.port, { key: 'x'.repeat(20_000) }, HTTP);
    const foreign = rawBrowser(server.port, { key: KEY }, { ...HTTP, origin: 'http://evil.test' });
    expect((await rejection(foreign)).message).to.include('403');
    await until(() => keyless.bye?.next === 'pair' && large.bye?.message.includes('16384 bytes'));
    expect(server.connections).to.have.length(1);
  });

  it('gives its last messages to a client that asks while the server closes', async () => {
    const { server, client, connection } = await connected();
    client.ws.pause();
    connection.toast('first');
    await until(() => client.ofType('Toast').length === 1);
    connection.toast('last');
    const closing = server.close();
    await turns();
    client.ws.emit('resume');
    await closing;
    await until(() => client.bye);
    expect([client.packets.at(-1).note, client.bye.next]).to.deep.equal(['last', 'retry']);
  });

  it("leaves a POST of the program's own to the same path alone", async () => {
    const http = createServer((_, response) => response.end('mine'));
    await listening(http);
    const { url } = await start(() => {}, { server: http });
    expect((await request(`${url}socket`, { method: 'POST' })).text).to.equal('mine');
  });

  it('is taken over by a WebSocket, and the connection stays online and held', async () => {
    virtualTime();
    const { server, client, connection, clicks, online, holds } = await connected();
    client.send({ type: 'Hold', id: 'b', phase: 'down' });
    await until(() => holds.at(-1) === true);
    const { welcome, frame } = client;
    connection.toast('on its way');
    const next = await rawBrowser(server.port, { token: welcome.token, frame, takeOver: true });
    next.click('b');
    await until(() => clicks.length === 1 && client.closeCode && next.packets.length > 0);
    expect([online, holds.at(-1), next.packets[0].note]).to.deep.equal([
      [true],
      true,
      'on its way',
    ]);
  });

  it('is not taken over by a socket that cannot continue it, whose taps then do nothing', async () => {
    const { server, client, clicks } = await connected();
    for (const hello of [{ token: 'other', frame: 1 }, { token: client.welcome.token }]) {
      const next = await rawBrowser(server.port, { device: DEVICE, takeOver: true, ...hello });
      next.click('b');
      await until(() => next.bye?.next === 'retry');
    }
    expect([clicks, server.connections.length]).to.deep.equal([[], 1]);
  });
});
