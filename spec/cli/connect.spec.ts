import { createServer } from 'node:net';
import { expect } from 'chai';
import { bridgeTo } from '../../lib/cli/bridge';
import { clientFramer } from '../../lib/protocol/tau/framing';
import { version } from '../../package.json';
import { control, element, expectAccessible, offline, openApp, openPage } from '../support/browser';
import { browserClient } from '../support/clients';
import { listening } from '../support/http';
import { script, served } from '../support/program';
import { recording } from '../support/recordings';
import { start } from '../support/server';
import { turns, until } from '../support/wait';

const packet = (type, id, data = '') => `${type}\n${id}\n${data}\nCommandEnd\n`;
const layoutOf = (layoutData) =>
  packet(
    'LayoutUpdate',
    '',
    JSON.stringify({ version: 6, layouts: [{ layoutID: 'p', layoutData }] }),
  );
const text = (note, id = '') => ({ id, TextBoxObject: { text: note } });
const box = (...subregions) => ({
  id: '',
  ContainerObject: { splitDirection: 'vertical', EvenlySplitCollection: { subregions } },
});

/** Stands for a C++ program: it sends its greeting before the client has spoken. */
async function upstream(greeting) {
  const program = { clients: [], isDown: false };
  const server = createServer((socket) => {
    if (program.isDown) return socket.resetAndDestroy();
    const client = {
      socket,
      heard: [],
      ofType: (type) => client.heard.filter((each) => each.type === type),
    };
    socket.on(
      'data',
      clientFramer(
        () => Infinity,
        ({ right, left }) => client.heard.push(right ?? left),
      ),
    );
    socket.write(greeting);
    program.clients.push(client);
  });
  const port = await listening(server);
  return Object.assign(program, { port, app: bridgeTo({ host: '127.0.0.1', port }) });
}

const rxTau = (...args) => script('lib/cli/main.ts', args);

describe('rx-tau connect', () => {
  it('shows the recording of every packet in Chromium, and answers it', async () => {
    const [{ server: bytes }] = recording('every-packet');
    // Cut where the picture and the first page are still showing.
    const cut = bytes.indexOf('ClearImageRefForElem');
    const program = await upstream(bytes.subarray(0, cut));
    const bridge = await served(
      rxTau('connect', `127.0.0.1:${program.port}`, '--host', '127.0.0.1', '--port', '0'),
    );
    const page = await openPage(bridge.url, { permissions: ['accelerometer', 'gyroscope'] });
    const pixels = () =>
      element(page, 'picture')
        .locator('img')
        .evaluate((img) => {
          const context = new OffscreenCanvas(img.naturalWidth, img.naturalHeight).getContext('2d');
          context.drawImage(img, 0, 0);
          return [...context.getImageData(0, 0, 3, 2).data];
        });
    await until(async () =>
      expect(await pixels()).to.deep.equal([
        255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 0, 0, 0, 255, 255, 255, 255, 255, 10, 10,
        10, 128,
      ]),
    );
    await element(page, 'blank').locator('img').waitFor();
    expect(
      await Promise.all(['name', 'target', 'offset'].map((id) => control(page, id).inputValue())),
    ).to.deep.equal(['glaze; cone 6', '1222', '1234570']);
    expect([
      await page.title(),
      await element(page, 'status').textContent(),
      await control(page, 'vent').isChecked(),
      await control(page, 'vent').isEnabled(),
    ]).to.deep.equal(['Kiln', 'нагрев 🔥', true, true]);
    expect(
      await control(page, 'start').evaluate((each) => getComputedStyle(each).backgroundColor),
    ).to.equal('rgb(0, 128, 64)');
    await expectAccessible(page);

    const [client] = program.clients;
    await control(page, 'name').fill('raku');
    await control(page, 'start').tap();
    await until(() => client.ofType('ButtonClick').length > 0);
    client.socket.write(bytes.subarray(cut));
    await page.getByText('Two lines:\nпечь 窯 "one"').waitFor();
    await until(() => client.ofType('LayoutSheetSwitched').length > 0);
    const conversation = client.heard
      .filter(({ type }) => !/ImgSize|Heartbeat/.test(type))
      .map(({ type, id = '', value = '' }) => `${type};${id};${value}`);
    expect(conversation).to.deep.equal([
      'ClientDeviceInfo;;',
      'ImageUpdated;swatch;',
      'ImageUpdated;dot;',
      'LayoutRefreshed;kiln-layout;',
      'IntValue;target;1222',
      'TextValueInfoAutoUpdate;name;raku',
      'IntValueInfoAutoUpdate;target;1222',
      'TextValueInfoAutoUpdate;name;raku',
      'ButtonClick;start;',
      'LayoutElementPositionInfo;start;',
      'LayoutSheetSwitched;about;',
    ]);
    expect(client.ofType('HeartbeatResponse')).to.have.length(1);
    expect(client.ofType('LayoutElementPositionInfo')[0].width).to.be.closeTo(336 * 0.7, 10);
    expect(client.ofType('LayoutElementImgSizeInfo').map(({ id }) => id)).to.include('picture');
    expect(
      await page.locator('[data-page=about] .sheet').evaluate(({ offsetHeight }) => offsetHeight),
    ).to.equal(1200);
    bridge.child.kill('SIGINT');
    expect(await bridge.exited).to.equal(0);
  });

  it('gives each browser its own upstream, and a reloaded one a new one', async () => {
    const program = await upstream(recording('hello')[0].server);
    const { page, url } = await openApp(program.app);
    await openPage(url);
    await page.reload();
    await page.getByText('Hello, habrahabr!').waitFor();
    await until(() =>
      expect(program.clients.map(({ socket }) => socket.destroyed)).to.deep.equal([
        true,
        false,
        false,
      ]),
    );
  });

  it('says that the upstream is down, and recovers', async () => {
    const program = await upstream(layoutOf(text('running')));
    const { page } = await openApp(program.app);
    program.isDown = true;
    program.clients[0].socket.destroy();
    await page.getByText('cannot be reached').waitFor();
    program.isDown = false;
    await page.getByText('running').waitFor();
    await until(() =>
      expect(program.clients[1].heard.map(({ type, id }) => id ?? type)).to.deep.equal([
        'ClientDeviceInfo',
        '',
      ]),
    );
  });

  it('takes sloppy layouts, answers bad ones and unknown ids with an error, and keeps the screen', async () => {
    const sloppy = (round) =>
      layoutOf(
        box(box(box(text(`round ${round}`))), box(), text('', 'twin'), text('', 'twin'), {
          id: '',
          ButtonObject: { text: 'anonymous' },
        }),
      );
    const program = await upstream(
      Array.from({ length: 200 }, (_, round) => sloppy(round)).join(''),
    );
    const { page } = await openApp(program.app);
    const [client] = program.clients;
    const bad = [
      packet('LayoutUpdate', '', '{'),
      layoutOf({ id: 'x', Unheard: {} }),
      packet('LayoutUpdate', '', '{"layouts":[]}'),
      packet('SetNote', 'nope'),
      packet('SwitchLayoutSheet', 'nope'),
      packet('GetValue', 'twin'),
      packet('Nonsense', ''),
    ];
    client.socket.write(bad.join('') + packet('SetNote', 'twin', 'both'));
    await until(() => client.ofType('ServerRequestProcessingError').length === bad.length);
    expect(client.ofType('ServerRequestProcessingError').map(({ id }) => id)).to.include('nope');
    await page.getByText('both').nth(1).waitFor();
    await page.getByText('round 199').waitFor();
    await page.getByText('anonymous').tap();
    await until(() => expect(client.heard.at(-1)).to.deep.equal({ type: 'ButtonClick', id: '' }));
  });

  it('answers heartbeats while the phone is away, and undoes a tick that was lost', async () => {
    const program = await upstream(
      layoutOf({ id: 'c', ClientInputObject: { booleanInputObject: { text: 'box' } } }),
    );
    const { page, proxy } = await openApp(program.app);
    const [client] = program.clients;
    proxy.stall();
    await control(page, 'c').tap();
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    client.socket.write(packet('Heartbeat', '').repeat(6));
    await until(() => client.ofType('HeartbeatResponse').length === 6);
    proxy.isDown = false;
    await until(async () => !(await control(page, 'c').isChecked()));
    expect(program.clients).to.have.length(1);
  });

  it('merges a flood of notes for a client that is behind', async () => {
    const program = await upstream(layoutOf(text('', 'l')));
    const server = await start(program.app, { limits: { backlogBytes: 50_000 } });
    const client = await browserClient(server.port);
    client.isMute = true;
    for (let burst = 0; burst < 100; burst++) {
      for (let at = 1; at <= 100; at++)
        program.clients[0].socket.write(packet('SetNote', 'l', burst * 100 + at));
      await turns();
    }
    client.isMute = false;
    client.send({ type: 'Ping' });
    await until(() => client.note('l') === '10000');
    expect(server.errors).to.deep.equal([]);
  });

  it('passes on no packet that TAU lacks', async () => {
    const program = await upstream(layoutOf(text('', 'l')));
    const client = await browserClient((await start(program.app)).port);
    const [id, transfer] = ['l', 't'];
    [
      { type: 'Submit', id },
      { type: 'Dismiss', id },
      { type: 'Message', id, content: 1, buffers: [] },
      { type: 'JsonValueInfoAutoUpdate', id, value: [1] },
      { type: 'Upload', id, transfer, name: 'a', mediaType: '', size: 1 },
      { type: 'TransferProgress', transfer, bytes: 1 },
      { type: 'CancelTransfer', transfer },
      { type: 'ButtonClick', id },
    ].forEach(client.send);
    const [{ heard, ofType }] = program.clients;
    await until(() => ofType('ButtonClick').length > 0);
    expect(
      heard.map(({ type }) => type).filter((type) => type !== 'LayoutRefreshed'),
    ).to.deep.equal(['ClientDeviceInfo', 'ButtonClick']);
  });

  it('holds no more than the backlog for a client that has stalled', async () => {
    const program = await upstream(layoutOf(text('')));
    const server = await start(program.app);
    const client = await browserClient(server.port);
    client.isMute = true;
    for (let at = 0; at < 40; at++)
      program.clients[0].socket.write(packet('PutImage', `p${at}`, `SVG\n${'x'.repeat(2 ** 20)}`));
    await until(() => expect(server.codes()).to.deep.equal(['limit']));
  });

  it('has --help and --version, and explains a misuse', async () => {
    const cases = [
      [['--help'], 0, '--no-pairing'],
      [['--version'], 0, version],
      [['connect', 'localhost'], 1, 'HOST:PORT'],
      [['connect', '127.0.0.1:1', '--port', 'x'], 1, '--port must be'],
      [
        [
          'connect',
          '127.0.0.1:1',
          '--host',
          '127.0.0.1',
          '--port',
          String(await listening(createServer())),
        ],
        1,
        'set --port to another port',
      ],
    ];
    for (const [args, code, said] of cases) {
      const program = rxTau(...args);
      expect(await program.exited).to.equal(code);
      expect(program.output).to.include(said).and.not.include('    at ');
    }
  }).timeout(60_000);
});
