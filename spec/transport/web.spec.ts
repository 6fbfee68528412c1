import { once } from 'node:events';
import { createServer } from 'node:http';
import { hostname } from 'node:os';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import express from 'express';
import { WebSocket, WebSocketServer } from 'ws';
import { label } from '../../lib';
import { makeCertificate } from '../../lib/transport/certificate';
import { browserClient, rawBrowser } from '../support/clients';
import { listening, request } from '../support/http';
import { start } from '../support/server';
import { rejection, until } from '../support/wait';

const hello = (connection) => connection.show(label('hello'));

describe('the HTTP endpoint', () => {
  it('serves one page, with a strict CSP and its name as text', async () => {
    const { url } = await start(hello, { name: '</title><b>' });
    const { status, headers, bytes } = await request(url, {
      headers: { 'accept-encoding': 'gzip' },
    });
    expect(status).to.equal(200);
    expect(String(gunzipSync(bytes))).to.include('<title>&#60;/title&#62;&#60;b&#62;</title>');
    expect(headers['content-security-policy'])
      .to.include("default-src 'none'")
      .and.include("frame-ancestors 'none'")
      .and.not.match(/unsafe|\*|https?:/);
    expect((await request(url, { headers: { 'if-none-match': headers.etag } })).status).to.equal(
      304,
    );
    expect(JSON.parse((await request(`${url}manifest.webmanifest`)).text)).to.include({
      name: '</title><b>',
      display: 'standalone',
    });
    for (const path of ['package.json', '..%2fpackage.json', 'socket'])
      expect((await request(url + path)).status).to.equal(404);
  });

  it("takes addresses, localhost, this machine's names and allowedHosts", async () => {
    const server = await start(hello, { allowedHosts: ['Panel.test', '.lab.test'] });
    for (const host of [
      '192.168.1.9:80',
      '[::1]:12346',
      'localhost',
      hostname(),
      `${hostname().split('.')[0]}.local`,
      'panel.test:8',
      'a.lab.test',
    ]) {
      expect((await request(server.url, { headers: { host } })).status, host).to.equal(200);
      await browserClient(server.port, {}, { headers: { host }, origin: `http://${host}` });
    }
    await browserClient(server.port, {}, { origin: 'https://panel.test' });
  });

  const refused = {
    'a foreign Origin': { origin: 'http://evil.test' },
    'an Origin on another port': { origin: 'http://127.0.0.1:1' },
    'a sandboxed page': { origin: 'null' },
    'a sibling under an allowed suffix': { host: 'a.lab.test', origin: 'http://b.lab.test' },
    'an unknown Host with an Origin to match': { host: 'evil.test', origin: 'http://evil.test' },
    'a Host that only looks like an address': { host: '127.0.0.1.evil.test' },
    'a Host that only ends like an allowed one': { host: 'evillab.test' },
  };
  for (const [name, headers] of Object.entries(refused)) {
    it(`refuses ${name}`, async () => {
      const server = await start(hello, { allowedHosts: ['.lab.test'] });
      expect(await request(server.url, { headers }))
        .to.include({ status: 403 })
        .and.have.property('text')
        .that.includes('allowedHosts');
      expect((await rejection(rawBrowser(server.port, {}, { headers }))).message).to.include('403');
      expect([server.codes(), server.connections]).to.deep.equal([
        ['refused-peer', 'refused-peer'],
        [],
      ]);
    });
  }

  it('lives under a path of an Express server, beside its routes and another WebSocket server', async () => {
    const app = express().get(['/', '/panel/api'], (_, response) => response.send('route'));
    const http = createServer(app);
    const port = await listening(http);
    const server = await start(hello, { server: http, path: '/panel', port: undefined });
    const echo = new WebSocketServer({ server: http, path: '/echo' });
    echo.on('connection', (ws) => ws.close(1000, 'echo'));
    const texts = (...paths) =>
      Promise.all(
        paths.map(async (path) =>
          (await request(`http://127.0.0.1:${port}${path}`)).text.slice(0, 9),
        ),
      );

    expect([server.url, server.port]).to.deep.equal([`http://127.0.0.1:${port}/panel/`, port]);
    expect(await texts('/', '/panel/api', '/panel', '/panel/?x')).to.deep.equal([
      'route',
      'route',
      '<!doctype',
      '<!doctype',
    ]);
    expect((await browserClient(port, {}, { path: '/panel/socket' })).text()).to.equal('hello');
    expect(String((await once(new WebSocket(`ws://127.0.0.1:${port}/echo`), 'close'))[1])).to.equal(
      'echo',
    );
    await server.close();
    expect(await texts('/', '/panel')).to.deep.equal(['route', '<!DOCTYPE']);
  });

  it('leaves a route working for a client that offers to upgrade, on a server that listens later', async () => {
    const http = createServer((incoming, response) => incoming.pipe(response));
    const server = await start(hello, { server: http, path: '/panel' });
    const port = await listening(http);
    const headers = { connection: 'Upgrade', upgrade: 'h2c' };
    expect(
      await request(`http://127.0.0.1:${port}/echo`, { method: 'POST', headers, body: 'body' }),
    ).to.include({ text: 'body' });
    expect(server.port).to.equal(port);
  });

  it('keeps its self-signed certificate, and closes TLS cleanly after what was queued', async () => {
    const fingerprints = [];
    for (let run = 0; run < 2; run++) {
      const server = await start(hello, { tls: true });
      const client = await browserClient(
        server.port,
        {},
        { scheme: 'wss', rejectUnauthorized: false },
      );
      fingerprints.push(client.ws._socket.getPeerCertificate().fingerprint256);
      expect(server.url).to.match(/^https:/);
      server.connections[0].toast('last words');
      await server.close();
      await until(() => client.closeCode);
      expect([client.packets.at(-1).note, client.closeCode, client.bye.next]).to.deep.equal([
        'last words',
        1000,
        'retry',
      ]);
    }
    expect(fingerprints[1]).to.be.a('string').that.equals(fingerprints[0]);
  });

  it("takes a certificate of the program's own, and names a bad one", async () => {
    const tls = await makeCertificate([]);
    const { url } = await start(hello, { tls });
    expect((await request(url, { ca: tls.cert })).status).to.equal(200);
    expect(await rejection(start(hello, { tls: { key: 'x', cert: 'y' } }))).to.include({
      code: 'bad-option',
    });
  });
});
