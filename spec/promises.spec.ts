// What the README and the manual promise, where no spec of a single part shows it.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join, parse } from 'node:path';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import * as rxjs from 'rxjs';
import { renderUnicodeCompact } from 'uqr';
import * as tau from '../lib';
import { openApp } from './support/browser';
import { browserClient, CARRIERS, DEVICE, tauClient } from './support/clients';
import { cleanUp, tempFolder } from './support/hooks';
import { request } from './support/http';
import { phoneFor } from './support/phone';
import { demo, launch, ROOT } from './support/program';
import { fileWith, running } from './support/run';
import { start } from './support/server';
import { turns, until } from './support/wait';

const { BehaviorSubject } = rxjs;
const { button, column, custom, label, list, pad } = tau;

const README = readFileSync(join(ROOT, 'README.md'), 'utf8');
const sample = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(README)[1];

/** Passes bytes on to a port, and keeps those that come back. */
async function recorderFor(port) {
  const chunks = [];
  const recorder = createServer((near) => {
    const far = connect(port, '127.0.0.1').on('data', (bytes) => chunks.push(bytes));
    near.pipe(far).pipe(near);
    for (const socket of [near, far]) cleanUp(() => socket.destroy());
    for (const socket of [near, far]) socket.on('error', () => {});
  });
  await once(recorder.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => void recorder.close());
  return { port: recorder.address().port, has: (text) => Buffer.concat(chunks).includes(text) };
}

describe('the README', () => {
  it('has a panel that is plain JavaScript, and whose state all phones share', async () => {
    let app;
    const modules = { rxjs, 'rx-tau': { ...tau, serve: (given) => (app = given) } };
    const { code } = transformSync(sample('ts'), { loader: 'js', format: 'cjs' });
    new Function('require', code)((name) => modules[name]);
    const [ada, bob] = [await phoneFor(app), await phoneFor(app)];
    await ada.set('Kiln', 1000);
    await ada.row('Tiles').click('Done');
    await bob.waitFor(() => bob.value('Kiln') === 1000);
    expect(bob.rows()).to.deep.equal(['Mugs', 'Vase']);
  });

  it('has a Python program that works', async () => {
    const program = await running(['--', 'python3', fileWith(sample('python'), 'kiln.py')]);
    const phone = await program.phone();
    await until(() => phone.node('stop'));
    phone.click('stop');
    await until(() => expect(phone.ofType('Toast')[0].note).to.equal('Stopped'));
  });

  it('is right that the printed QR code leads to the address that pairs', async () => {
    const { output, url } = await demo('monitor', ['--file', join(tempFolder(), 'monitor.json')]);
    const drawn = output.match(/[█▀▄][█▀▄ ]*$/gm);
    expect(drawn).to.deep.equal(renderUnicodeCompact(url, { border: 2 }).split('\n'));
    expect(url).to.include('key=');
  });

  it('is right that, without apt, the tests name the system packages that are missing', async () => {
    const env = { PATH: tempFolder() };
    const setUp = launch(process.execPath, ['scripts/setup.js', '--system'], { env });
    expect(await setUp.exited).to.equal(1);
    expect(setUp.output).to.match(/need these system packages.*chromium.*redis-server/);
  });

  it('names every demo', () => {
    const demos = readdirSync(join(ROOT, 'demos')).filter((name) => name.includes('.'));
    const names = demos.map((file) => (file.endsWith('.ts') ? parse(file).name : file));
    expect(names.filter((name) => !README.includes(`\`${name}\``))).to.deep.equal([]);
  });

  it('is right about what the controls add to the page', async () => {
    const paths = new Set<string>();
    const { page, server } = await openApp((c) => c.show(button('Go')), {
      before: (page) => page.on('request', (each) => paths.add(each.url().split('/').at(-1))),
    });
    await page.getByRole('button', { name: 'Go' }).tap();
    const scripts = [...paths].filter((path) => path.includes('.js'));
    let bytes = 0;
    for (const path of scripts) {
      const headers = { 'accept-encoding': 'gzip' };
      bytes += (await request(server.url + path, { headers })).bytes.length;
    }
    const [, promised] = /controls add about (\d+) kB/.exec(README.replace(/\s+/g, ' '));
    expect(bytes / 1000).to.be.closeTo(Number(promised), 3);
  });

  it('is right that only tls encrypts, and never for the TAU app', async () => {
    const NOTE = 'Cone 6, slow cooling';
    const app = (connection) => connection.show(label(NOTE));
    const [plain, secure] = [await start(app), await start(app, { tls: true })];
    const recorders = {
      plain: await recorderFor(plain.port),
      secure: await recorderFor(secure.port),
      tau: await recorderFor(secure.tauPort),
    };
    await browserClient(recorders.plain.port);
    await browserClient(recorders.secure.port, {}, { scheme: 'wss', rejectUnauthorized: false });
    await tauClient(recorders.tau.port);
    const readable = Object.keys(recorders).filter((name) => recorders[name].has(NOTE));
    expect(readable).to.deep.equal(['plain', 'tau']);
  });
});

describe('the manual is right that', () => {
  it('letting go always counts, however late it is', async () => {
    const [held, stick$] = [[], new BehaviorSubject({ x: 0, y: 0 })];
    const panel = column(
      button({ id: 'jog', onHold: (isHeld) => held.push(isHeld) }),
      pad({ id: 'stick', spring: true, value: stick$ }),
    );
    const server = await start((connection) => connection.show(panel), { expireMs: 1 });
    const client = await browserClient(server.port, { device: { ...DEVICE, features: ['acts'] } });
    const [inTime, late] = [client.welcome.time + 1e6, 0];
    const move = (x) => ({ type: 'PointValueInfoAutoUpdate', id: 'stick', value: { x, y: 0 } });
    const down = { type: 'Hold', id: 'jog', phase: 'down' };
    const act = (packet, edit, at) => client.send({ type: 'Act', packet, edit, at });
    // A hold also ends after a silence, so the state is taken as the last act is refused.
    const outcome = rxjs.firstValueFrom(
      server.error$.pipe(rxjs.map(() => ({ held: [...held], x: stick$.value.x }))),
    );
    act(down, 1, inTime);
    act(move(1), 2, inTime);
    client.send({ ...down, phase: 'up' });
    act(move(0), 3, late);
    act(down, 4, late);
    expect(await outcome).to.deep.equal({ held: [true, false], x: 0 });
  });

  for (const [carrier, options] of Object.entries(CARRIERS))
    it(`6 KiB may always be unacknowledged, over ${carrier}`, async () => {
      const note$ = new BehaviorSubject('');
      const server = await start((connection) => connection.show(label({ note: note$ })));
      const client = await browserClient(server.port, {}, options);
      client.isMute = true;
      await until(() => {
        note$.next(`${client.bytes}`.padEnd(300, '.'));
        return client.bytes >= 6 * 1024;
      });
    });

  it("a widget's state always travels as JSON", async () => {
    const value = new BehaviorSubject<unknown>(null);
    const module = fileWith('export default { render() {} };', 'widget.mjs');
    const phone = await phoneFor((c) => c.show(custom({ module, state: { value } })));
    const start = phone.packets.length;
    const values = [true, 1, 1.5, 'text', { x: 0, y: 1 }, ['a']];
    for (const each of values) {
      value.next(each);
      await turns();
    }
    const sent = phone.packets.slice(start).map(({ type, value }) => ({ type, value }));
    expect(sent).to.deep.equal(values.map((value) => ({ type: 'SetJsonValue', value })));
  });

  it('an item with an instance of a class, or over 2,000 values, always counts as changed', async () => {
    class Job {}
    const job = new Job();
    const copies = () => [
      { id: 'small', data: Array(1900).fill(0) },
      { id: 'large', data: Array(2001).fill(0) },
      { id: 'instance', data: job },
    ];
    const [items$, emissions] = [
      new BehaviorSubject(copies()),
      { small: 0, large: 0, instance: 0 },
    ];
    const rows = list({ items: items$, key: ({ id }) => id }, (item$, id) => {
      item$.subscribe(() => emissions[id]++);
      return label(id);
    });
    await phoneFor((connection) => connection.show(rows));
    items$.next(copies());
    await turns();
    expect(emissions).to.deep.equal({ small: 1, large: 2, instance: 2 });
  });
});
