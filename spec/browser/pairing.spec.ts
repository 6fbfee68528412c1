import { createServer, request as forward } from 'node:http';
import { createSecureServer } from 'node:http2';
import { createServer as createTlsServer } from 'node:tls';
import { connect } from 'node:net';
import { expect } from 'chai';
import { of } from 'rxjs';
import { chart, label } from '../../lib';
import { makeCertificate } from '../../lib/transport/certificate';
import { expectAccessible, newPhone, online, openApp, openPage } from '../support/browser';
import { INSECURE_HOST } from '../support/chromium';
import { listening } from '../support/http';
import { CODE, KEY, start } from '../support/server';

const secret = (connection) => connection.show(label('secret'));
const pairing = { key: KEY, code: CODE };

describe('pairing in Chromium', () => {
  it('takes the key from the address, clears it, and keeps it even past a stale link', async () => {
    const { page, url } = await openApp(secret, { pairing });
    expect([url.includes(KEY), page.url().includes('#')]).to.deep.equal([true, false]);
    for (const address of [page.url(), `${page.url()}#key=stale`, page.url()]) {
      const tab = await page.context().newPage();
      await tab.goto(address);
      await tab.getByText('secret').waitFor();
    }
  });

  it('asks for the code without the key, says when it is wrong, and then remembers', async () => {
    const server = await start(secret, { pairing });
    const page = await newPhone();
    await page.goto(server.url.split('#')[0]);
    const field = page.getByLabel('pairing code');
    await field.fill('111111');
    await page.getByText('That is not the code.').waitFor();
    await expectAccessible(page);
    expect(server.connections).to.deep.equal([]);
    await field.fill(CODE);
    await page.getByText('secret').waitFor();
    await page.reload();
    await page.getByText('secret').waitFor();
  });

  it('pairs a page that is asking for the code when the QR code is scanned into it', async () => {
    const server = await start(secret, { pairing });
    const page = await newPhone();
    await page.goto(server.url.split('#')[0]);
    await page.getByLabel('pairing code').waitFor();
    await page.goto(server.url);
    await page.getByText('secret').waitFor();
    expect(server.connections).to.have.length(1);
  });

  it('works where storage is forbidden', async () => {
    const forbid = () =>
      ['localStorage', 'sessionStorage'].forEach((name) =>
        Object.defineProperty(window, name, { get: () => JSON.parse('{') }),
      );
    const { page, proxy, server } = await openApp(secret, {
      pairing,
      before: (page) => page.addInitScript(forbid),
    });
    proxy.cut();
    server.connections[0].toast('back');
    await page.getByText('back').waitFor();
    expect(server.connections).to.have.length(1);
  });
});

describe('roles in Chromium', () => {
  const app = (connection) => connection.show(label(`I am ${connection.role}`));
  const options = { pairing: { ...pairing, roles: ['guest'] } };
  async function visit(page, url, role) {
    await page.goto(url);
    await page.getByText(`I am ${role}`).waitFor();
  }

  it("shows the owner a guest's address as a guest, in that tab alone", async () => {
    const server = await start(app, options);
    const bare = server.url.split('#')[0];
    const page = await openPage(server.url);
    await visit(page, server.urlFor('guest'), 'guest');
    await page.reload();
    await page.getByText('I am guest').waitFor();
    await visit(await page.context().newPage(), bare, 'owner');
    await visit(page, server.url, 'owner');
  });

  it("remembers a guest, also where the owner's key has been revoked", async () => {
    const { page, proxy, server, url } = await openApp(app, options);
    const pairing = { key: `${KEY}-2`, roles: ['guest'] };
    const next = await start(app, { pairing, allowedHosts: [INSECURE_HOST] });
    proxy.targets = [next.port];
    await server.close();
    await page.getByLabel('pairing code').waitFor();
    const bare = url.split('#')[0];
    await visit(page, bare + new URL(next.urlFor('guest')).hash, 'guest');
    await visit(await page.context().newPage(), bare, 'guest');
  });

  it("asks for the code in a tab whose role is gone, even in the owner's browser", async () => {
    const { page, proxy, server, url } = await openApp(app, options);
    await visit(page, url.split('#')[0] + new URL(server.urlFor('guest')).hash, 'guest');
    proxy.targets = [(await start(app, { pairing, allowedHosts: [INSECURE_HOST] })).port];
    await server.close();
    await page.getByLabel('pairing code').fill(CODE);
    await page.getByText('I am owner').waitFor();
  });
});

describe('where the page is served', () => {
  const plot = (connection) => connection.show(chart({ series: { Line: of(1, 2) } }));

  it('works at /a/b with or without the last slash, chart and all', async () => {
    const { url } = await start(plot, { path: '/a/b', pairing });
    for (const address of [url, url.replace('/#', '#'), url.replace('/#', '?x=1#')])
      await (await openPage(address)).locator('canvas').waitFor();
  });

  for (const allowHTTP1 of [true, false])
    it(`works on an HTTP/2 server ${allowHTTP1 ? 'with' : 'without'} HTTP/1`, async () => {
      const server = createSecureServer({ ...(await makeCertificate([])), allowHTTP1 });
      await listening(server);
      const { url } = await start(plot, { server, pairing });
      await (await openPage(url)).locator('canvas').waitFor();
    });

  it('works behind a TLS proxy that strips a prefix and rewrites Host', async () => {
    const { port } = await start(plot, { pairing, allowedHosts: [INSECURE_HOST] });
    const relay = ({ url, headers }) =>
      forward({
        port,
        host: '127.0.0.1',
        path: url.replace(/^\/prefix\/?/, '/'),
        headers: { ...headers, host: `127.0.0.1:${port}` },
        agent: false,
      }).end();
    const plain = createServer((request, response) =>
      relay(request).on('response', (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    );
    plain.on('upgrade', (request, socket) =>
      relay(request).on('upgrade', ({ headers }, upstream) => {
        socket.write(
          `HTTP/1.1 101 Switching\r\n${Object.entries(headers)
            .map((pair) => `${pair.join(': ')}\r\n`)
            .join('')}\r\n`,
        );
        upstream
          .on('error', () => {})
          .pipe(socket)
          .on('close', () => upstream.destroy())
          .pipe(upstream);
      }),
    );
    const plainPort = await listening(plain);
    const secure = createTlsServer(await makeCertificate([]), (socket) =>
      socket
        .on('error', () => {})
        .pipe(connect(plainPort, '127.0.0.1'))
        .on('error', () => {})
        .pipe(socket),
    );
    const page = await newPhone();
    await page.goto(`https://${INSECURE_HOST}:${await listening(secure)}/prefix#key=${KEY}`);
    await online(page);
    await page.locator('canvas').waitFor();
  });
});
