import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import express from 'express';
import { button, fileInput, label, stack } from '../../lib';
import { makeCertificate } from '../../lib/transport/certificate';
import { control, element, expectAccessible, offline, openApp, openPage } from '../support/browser';
import { INSECURE_HOST } from '../support/chromium';
import { tempFolder } from '../support/hooks';
import { listening, request } from '../support/http';
import { startNginx } from '../support/nginx';
import { CODE, KEY, start } from '../support/server';
import { until } from '../support/wait';
import { inbox } from '../support/files';

const file = (name, bytes = 3) => ({ name, mimeType: 'text/plain', buffer: randomBytes(bytes) });
/** Playwright is slow to pass a large buffer. */
function largeFile(name) {
  const path = join(tempFolder(), name);
  writeFileSync(path, Buffer.alloc(2e7));
  return path;
}
const choose = (page, files) => page.locator('[type=file]').setInputFiles(files);
const shows = (page, text) => page.getByText(text).first().waitFor();
const showing = (content) => (connection) => void connection.show(stack(content));

describe('files in Chromium', () => {
  it('are chosen by a tap or a key, and sent in order, apart from one that is too large', async () => {
    const { files, input } = inbox({ multiple: true, maxBytes: 2000, accept: '.txt' });
    const { page, server } = await openApp(showing(input));
    const given = [file('<b>é.txt', 2000), file('large', 2001), file('empty', 0)];
    const tap = () => control(page, 'file').tap();
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), tap()]);
    expect(await chooser.element().getAttribute('accept')).to.equal('.txt');
    await chooser.setFiles(given);
    await page.getByText('Sent').nth(1).waitFor();
    await shows(page, '<b>é.txt');
    await shows(page, 'Too large. The limit is 2000 bytes.');
    expect(files.map(({ name }) => name)).to.deep.equal(['_b_é.txt', 'empty']);
    expect(files[0].bytes.equals(given[0].buffer)).to.equal(true);
    await expectAccessible(page);
    await Promise.all([page.waitForEvent('filechooser'), control(page, 'file').press('Enter')]);
    expect(server.errors).to.deep.equal([]);
  });

  it('may be dropped, but only one on an input that takes one', async () => {
    const { files, input } = inbox();
    const { page } = await openApp(showing(input));
    const drop = (...names) =>
      element(page, 'file').evaluate((el, names) => {
        const dataTransfer = new DataTransfer();
        for (const name of names) dataTransfer.items.add(new File([name], name));
        el.dispatchEvent(new DragEvent('drop', { dataTransfer }));
      }, names);
    await drop('a', 'b');
    await shows(page, 'one file at a time');
    await drop('c');
    await shows(page, 'Sent');
    expect(files.map(({ bytes }) => String(bytes))).to.deep.equal(['c']);
  });

  it('show progress while taps go on, and fail when cancelled or cut', async () => {
    const { files, input } = inbox();
    let taps = 0;
    const content = [button({ id: 'b', onClick: () => taps++ }), input];
    const { page, proxy } = await openApp(showing(content), { network: { bitsPerSecond: 8e6 } });
    const large = largeFile('firmware.bin');
    await choose(page, large);
    await until(
      async () => (await page.getByRole('progressbar').getAttribute('aria-valuenow')) > 0,
    );
    await control(page, 'b').tap();
    await until(() => taps === 1 && files[0]);
    await page.getByRole('button', { name: 'Cancel firmware.bin' }).tap();
    await shows(page, 'Cancelled');
    await until(() => files[0].error);

    await choose(page, large);
    await until(() => files[1]);
    proxy.cut();
    await page.locator('.outcome[data-tone=danger]').waitFor();
    await until(() => files[1].error);
  });

  it('that are chosen while the link is down are sent when it is back', async () => {
    const { files, input } = inbox({ capture: true });
    const { page, proxy } = await openApp(showing(input));
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    await choose(page, file('photo.jpg'));
    proxy.isDown = false;
    await shows(page, 'Sent');
    expect(files).to.have.length(1);
  });

  it('show as failed if onFile rejects, early or late', async () => {
    async function onFile({ name, stream }) {
      if (name === 'late') await Promise.all([buffer(stream), shows(page, 'Sent')]);
      throw new Error('No firmware');
    }
    const { page } = await openApp(showing(fileInput({ onFile })));
    for (const [name, each] of Object.entries({ early: largeFile('early'), late: file('late') })) {
      await choose(page, each);
      await shows(page, name);
      await shows(page, 'The program did not take the file.');
    }
  });

  it('show the progress of a download, which can be cancelled', async () => {
    const { page, server } = await openApp(showing(label('')));
    const source = new PassThrough();
    source.write(randomBytes(4000));
    const begun = page.waitForEvent('download');
    const saving = server.connections[0].download('log.bin', source, { size: 8000 });
    await page.locator('[aria-valuenow="50"]').waitFor();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Cancel log.bin' }).tap();
    expect([await saving, source.destroyed]).to.deep.equal([false, true]);
    expect(await (await begun).failure()).to.be.a('string');
    expect(await page.context().cookies()).to.deep.equal([]);
  });

  const pairing = { key: KEY, code: CODE };
  async function behindNginx(app, lines) {
    const { port } = await start(app, { pairing, allowedHosts: [INSECURE_HOST] });
    const front = await startNginx(
      `location /kiln/ { proxy_pass http://127.0.0.1:${port}/; ${lines} }`,
    );
    return `http://${INSECURE_HOST}:${front}/kiln/#key=${KEY}`;
  }
  async function mounted(app, server, options = {}) {
    await listening(server);
    return (await start(app, { server, pairing, ...options })).url;
  }
  const ways = {
    'over TLS': async (app) => (await start(app, { pairing, tls: await makeCertificate([]) })).url,
    'over HTTP/2': async (app) => mounted(app, createSecureServer(await makeCertificate([]))),
    'under a path of Express, past its body parsers': (app) =>
      mounted(app, createServer(express().use(express.raw({ type: '*/*' }))), { path: '/kiln' }),
    'behind nginx': (app) => behindNginx(app, 'client_max_body_size 0;'),
  };
  for (const [way, serve] of Object.entries(ways))
    it(`go both ways ${way}, whole or not at all, with no ticket in a URL`, async () => {
      const { files, input } = inbox();
      let connection;
      const page = await openPage(await serve((c) => showing(input)((connection = c))));
      const [urls, tickets] = [[], []];
      page.on('request', (each) => urls.push(each.url()));
      page.on('download', (each) => urls.push(each.url()));
      connection.outbound.subscribe(({ ticket }) => ticket && tickets.push(ticket));
      const given = file('a.bin', 200_000);
      await choose(page, given);
      await shows(page, 'Sent');
      expect(files[0].bytes.equals(given.buffer)).to.equal(true);

      const save = (content) =>
        Promise.all([page.waitForEvent('download'), connection.download('é 1.html', content)]);
      const [whole, isSent] = await save(Readable.from([given.buffer]));
      expect([whole.suggestedFilename(), isSent]).to.deep.equal(['é 1.html', true]);
      expect(readFileSync(await whole.path()).equals(given.buffer)).to.equal(true);

      const source = new PassThrough();
      source.write(given.buffer);
      page.once('download', () => source.destroy(new Error('The disk broke')));
      const [broken] = await save(source);
      expect(await broken.failure()).to.be.a('string');
      await shows(page, 'é 1.html was not saved');
      expect(tickets.filter((ticket) => !urls.join().includes(ticket))).to.have.length(3);
    });

  it("say what to change when they meet nginx's default limit", async () => {
    const { files, input } = inbox();
    const errors = [];
    const app = (c) => (c.clientError$.subscribe((error) => errors.push(error)), showing(input)(c));
    const page = await openPage(await behindNginx(app, ''));
    await choose(page, largeFile('large'));
    await shows(page, 'client_max_body_size');
    await until(() => errors[0].message.includes('client_max_body_size'));
    await choose(page, file('small'));
    await shows(page, 'Sent');
    expect(files).to.have.length(1);
  });

  it("leave a route of the same name to the program's own server", async () => {
    const url = await mounted(
      () => {},
      createServer((_, response) => response.end('Mine')),
    );
    for (const method of ['GET', 'POST'])
      expect((await request(new URL('transfer', url).href, { method })).text).to.equal('Mine');
  });
});
