import { createServer, request as forward } from 'node:http';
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

describe('where the page is served', () => {
  const plot = (connection) => connection.show(chart({ series: { Line: of(1, 2) } }));

  it('works at /a/b with or without the last slash, chart and all', async () => {
    const { url } = await start(plot, { path: '/a/b', pairing });
    for (const address of [url, url.replace('/#', '#'), url.replace('/#', '?x=1#')])
      await (await openPage(address)).locator('canvas').waitFor();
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
