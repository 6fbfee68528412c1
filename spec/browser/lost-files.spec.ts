// A file arrives, or the user is told that it has not.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { fileInput, label, stack } from '../../lib';
import { makeCertificate } from '../../lib/transport/certificate';
import { offline, online, openApp, openPage } from '../support/browser';
import { INSECURE_HOST } from '../support/chromium';
import { inbox } from '../support/files';
import { start } from '../support/server';
import { until } from '../support/wait';

const file = (name) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(name) });
const choose = (page, files) => page.locator('[type=file]').setInputFiles(files);
const shows = (page, text) => page.getByText(text).first().waitFor();
const showing = (content) => (connection) => void connection.show(stack(content));
async function openChooser(page) {
  const opening = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: /Choose/ }).press('Enter');
  return opening;
}
/** Has the page take itself for an app on iOS's home screen, with a share sheet if it is secure. */
const asIos = (page) =>
  page.addInitScript(() => {
    const { supports } = CSS;
    CSS.supports = (...args) => args[0] === '-webkit-touch-callout' || supports(...args);
    navigator.standalone = true;
    if (isSecureContext)
      navigator.share = async ({ files: [first] }) =>
        void (window.shared = `${first.name}: ${await first.text()}`);
  });

describe('an upload that is lost is named', () => {
  it('if onFile rejects after the next file was chosen', async () => {
    let reject;
    const onFile = ({ stream }) =>
      buffer(stream).then(() => new Promise((_, no) => (reject ??= no)));
    const { page } = await openApp(showing(fileInput({ onFile })));
    await choose(page, file('first'));
    await shows(page, 'Sent');
    await choose(page, file('second'));
    reject(new Error('No firmware'));
    await shows(page, 'Not sent: first. The program did not take the file.');
  });

  it('if the connection ends while the chooser is open', async () => {
    const { page, proxy, server } = await openApp(showing(fileInput({ onFile() {} })), {
      resumeMs: 0,
    });
    const chooser = await openChooser(page);
    const [first] = server.connections;
    proxy.cut();
    await until(() => server.connections.some((each) => each !== first));
    await until(() => chooser.element().evaluate((input) => !input.isConnected));
    await chooser.element().evaluate((input) => {
      const chosen = new DataTransfer();
      chosen.items.add(new File(['x'], 'photo.jpg'));
      Object.assign(input, { files: chosen.files }).dispatchEvent(new Event('change'));
    });
    await shows(page, 'Not sent: photo.jpg. The page changed meanwhile. Choose it again.');
  });

  it('if the page is reloaded while it is sent, or while it is chosen', async () => {
    const { page, proxy } = await openApp(showing(inbox({ multiple: true }).input));
    await openChooser(page);
    await page.reload();
    await shows(page, 'The page was reloaded while you chose a file.');
    proxy.stall();
    await choose(page, [file('a.jpg'), file('b.jpg')]);
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    const stored = () =>
      page.evaluate(() => Object.entries(sessionStorage).find(([key]) => /v1 uploads/.test(key)));
    const sample = readFileSync(join(__dirname, '../fixtures/state/uploads-v1.txt'), 'utf8');
    expect((await stored())[1]).to.equal(sample);
    await page.goto('about:blank');
    proxy.isDown = false;
    await page.goBack();
    await shows(page, 'Not sent: a.jpg, b.jpg. The page was reloaded.');
    expect(await stored()).to.equal(undefined);
  });
});

describe('a download', () => {
  async function open(options) {
    const opened = await openApp(showing(label('Files')), options);
    return { ...opened, connection: opened.server.connections[0] };
  }

  it('that Chrome may block over plain HTTP is told of, to the user and the program', async () => {
    // The page's packets are slower than its requests, as they may be on a bad link.
    const before = (page) =>
      page.addInitScript(() => {
        const { send } = WebSocket.prototype;
        WebSocket.prototype.send = function (data) {
          setTimeout(() => send.call(this, data), 500);
        };
      });
    const { page, connection, server } = await open({ before });
    expect(await connection.download('log.txt', 'text')).to.equal(true);
    expect(server.errors).to.deep.equal([]);
    await connection.download('backup.zip', 'bytes');
    await until(() =>
      expect(server.errors.map(String).join()).to.match(
        /blocked the download of "backup.zip".*tls/,
      ),
    );
    await shows(page, 'open its downloads and choose Keep');
    await page.getByRole('button', { name: 'Clear backup.zip' }).press('Enter');
    await page.locator('.download').waitFor({ state: 'detached' });
  });

  it('needs no such word over TLS', async () => {
    const options = { tls: await makeCertificate([]), allowedHosts: [INSECURE_HOST] };
    const server = await start(showing(label('Files')), options);
    const page = await openPage(
      Object.assign(new URL(server.url), { hostname: INSECURE_HOST }).href,
    );
    expect(await server.connections[0].download('backup.zip', 'bytes')).to.equal(true);
    await page.locator('.download').waitFor({ state: 'detached' });
    expect(server.errors).to.deep.equal([]);
  });

  it('arrives beside two others that start at once', async () => {
    const { page, connection } = await open();
    const saved = [];
    page.on('download', async (each) => saved.push(readFileSync(await each.path(), 'utf8')));
    await Promise.all(['a', 'b', 'c'].map((name) => connection.download(`${name}.txt`, name)));
    await until(() => expect(saved).to.have.members(['a', 'b', 'c']));
  });

  it('that the browser holds back asks for a tap', async () => {
    const before = (page) =>
      page.addInitScript(() => (HTMLAnchorElement.prototype.click = () => {}));
    const { page, connection } = await open({ before });
    const saving = connection.download('a.txt', 'text');
    await shows(page, 'Tap Save, or allow');
    await page.getByRole('link', { name: 'Save' }).press('Enter');
    expect(await saving).to.equal(true);
  });

  it('stays in view while the link is down, and says so if it failed meanwhile', async () => {
    const { page, connection, proxy } = await open();
    const source = new PassThrough();
    source.write('half');
    const saving = connection.download('a.txt', source, { size: 8 });
    await page.locator('[aria-valuenow="50"]').waitFor();
    proxy.stall();
    source.destroy(new Error('The disk broke'));
    expect(await saving).to.equal(false);
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    expect(await page.locator('.download').count()).to.equal(1);
    proxy.isDown = false;
    await online(page);
    await shows(page, 'a.txt was not saved. The program could not read the file.');
  });
});

describe('a page that takes itself for an app on iOS', () => {
  it('offers every file in place of an extension, and points to Safari for a download', async () => {
    const inputs = ['image/*', 'image/*, .gcode'].map((accept) =>
      fileInput({ accept, onFile() {} }),
    );
    const { page, server } = await openApp(showing(inputs), { before: asIos });
    await page.locator('[type=file]').nth(1).waitFor({ state: 'attached' });
    const offered = await page
      .locator('[type=file]')
      .evaluateAll((all) => all.map((it) => it.accept));
    expect(offered).to.deep.equal(['image/*', '']);
    expect(await server.connections[0].download('a.txt', 'text')).to.equal(false);
    await shows(page, 'Open this page in Safari');
  });

  it('gives a download to the share sheet over TLS', async () => {
    const server = await start(showing(label('Files')), { tls: await makeCertificate([]) });
    const page = await openPage(server.url);
    await asIos(page);
    await page.reload();
    await online(page);
    expect(await server.connections[0].download('a.txt', 'text')).to.equal(true);
    await page.getByRole('button', { name: 'Save' }).press('Enter');
    await page.locator('.download').waitFor({ state: 'detached' });
    expect(await page.evaluate(() => window.shared)).to.equal('a.txt: text');
  });
});
