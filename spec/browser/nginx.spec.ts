import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, column, label, serve, textInput } from '../../lib';
import { control, newPhone, online, openPage } from '../support/browser';
import { INSECURE_HOST } from '../support/chromium';
import { cleanUp } from '../support/hooks';
import { freePort } from '../support/http';
import { startNginx } from '../support/nginx';
import { CODE, KEY, start } from '../support/server';
import { collect, until } from '../support/wait';

const pairing = { key: KEY, code: CODE };
const allowedHosts = [INSECURE_HOST];

function counter(connection) {
  const note$ = new BehaviorSubject('0 clicks');
  const onClick = () => note$.next(`${parseInt(note$.value) + 1} clicks`);
  connection.show(column(button({ id: 'b', onClick }), label(note$), textInput({ id: 't' })));
}

const passTo = ({ port }, more = '') =>
  startNginx(`location / { proxy_pass http://127.0.0.1:${port}; ${more} }`);

describe('behind nginx', () => {
  it('with a plain proxy_pass, the page pairs, works and resumes over HTTP, with no secret in a URL', async () => {
    const server = await start(counter, { pairing, allowedHosts });
    const page = await newPhone();
    const urls = new Set();
    page.on('request', (each) => urls.add(new URL(each.url())));
    await page.goto(`http://${INSECURE_HOST}:${await passTo(server)}/`);
    await page.getByLabel('pairing code').fill(CODE);
    await control(page, 'b').tap();
    await page.getByText('1 clicks').waitFor();
    await page.reload();
    await control(page, 'b').tap();
    await page.getByText('2 clicks').waitFor();

    const [connection] = server.connections;
    const values = collect(connection.valueUpdate$);
    await control(page, 't').fill('é'.repeat(50_000));
    await until(() => values[0].value.length === 50_000);
    connection.show(label(`${'long '.repeat(40_000)}end`));
    await page.getByText(/long end$/).waitFor({ state: 'attached' });
    connection.close();
    await page.getByText('The program has closed this connection.').waitFor();
    expect(server.connections).to.have.length(1);
    for (const { pathname, search } of urls)
      expect(pathname + search).to.match(/^\/([\w.-]+\.\w+(\?build=.*)?|socket)?$/);
  });

  for (const [name, setting] of [
    ['its default Host', ''],
    ['$host on another port', 'proxy_set_header Host $host;'],
  ])
    it(`with ${name}, the page and, once, stderr say what to change`, async () => {
      const { error } = console;
      const printed = [];
      console.error = (_, text) => printed.push(text);
      cleanUp(() => (console.error = error));
      const options = { port: 0, tauPort: false, host: '127.0.0.1', pairing: false, quiet: true };
      const server = await serve(options, counter);
      cleanUp(() => server.close());
      const page = await newPhone();
      let refusals = 0;
      page.on('response', (response) => (refusals += response.status() === 403));
      await page.goto(`http://localhost:${await passTo(server, setting)}/`);
      await page.getByText(/add its name to allowedHosts.*Host header/).waitFor();
      await until(() => refusals >= 3);
      expect(printed).to.have.length(1);
      expect(printed[0]).to.match(/localhost:\d+.*allowedHosts.*Host header/);
    });

  for (const [scheme, settings] of [
    ['http', ''],
    ['https', 'proxy_http_version 1.1; proxy_set_header Host $http_host;'],
  ])
    it(`with a url under a sub-path over ${scheme}, the addresses lead there and pair`, async () => {
      const port = await freePort();
      const location = `location /a/panel/ { proxy_pass http://127.0.0.1:${port}/; ${settings} }`;
      const publicPort = await startNginx(location, { tls: scheme === 'https' });
      const url = `${scheme}://${INSECURE_HOST}:${publicPort}/a/panel`;
      const server = await start(counter, { port, url, pairing: { key: KEY, roles: ['guest'] } });
      expect(server.url).to.equal(`${url}/#key=${KEY}`);
      const page = await openPage(server.urlFor('guest'));
      await control(page, 'b').tap();
      await page.getByText('1 clicks').waitFor();
      expect(page.url()).to.include(url);
      expect(server.connections[0].role).to.equal('guest');
      expect(server.codes()).to.deep.equal([]);
    });

  it('with the configuration in the docs, the page has a WebSocket', async () => {
    const server = await start(counter, { pairing, allowedHosts });
    const docs = readFileSync(join(__dirname, '../../docs/server.md'), 'utf8');
    const port = await startNginx(/```nginx([^`]+)/.exec(docs)[1].replace('12346', server.port));
    const page = await openPage(`http://${INSECURE_HOST}:${port}/panel/#key=${KEY}`);
    const posts = [];
    page.on('request', (each) => each.method() === 'POST' && posts.push(each.url()));
    await online(page);
    await until(async () => {
      const before = posts.length;
      await control(page, 'b').tap();
      return posts.length === before;
    });
    await page.getByText(/[1-9]\d* clicks/).waitFor();
  });
});
