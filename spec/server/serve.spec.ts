import { execFileSync } from 'node:child_process';
import { createServer } from 'node:net';
import { expect } from 'chai';
import { label, serve } from '../../lib';
import { reachableAt } from '../../lib/server/addresses';
import { formatBanner } from '../../lib/server/banner';
import { nameFromScript } from '../../lib/server/options';
import { browserClient, rawTau, tauClient } from '../support/clients';
import { virtualTime } from '../support/clock';
import { cleanUp } from '../support/hooks';
import { listening } from '../support/http';
import { start } from '../support/server';
import { collect, rejection, until } from '../support/wait';

const hello = (connection) => connection.show(label({ id: 'l', note: 'hello' }));

describe('serve', () => {
  for (const option of ['port', 'tauPort']) {
    it(`names the port and the option when ${option} is in use, and leaves the other port free`, async () => {
      const taken = await listening(createServer());
      const count = () =>
        process.getActiveResourcesInfo().filter((kind) => kind === 'TCPServerWrap').length;
      const before = count();
      const error = await rejection(start(hello, { [option]: taken }));
      expect(error).to.include({ code: 'port-in-use' });
      expect(error.message).to.include(`Port ${taken}`).and.include(`option ${option} `);
      await until(() => count() <= before);
    });
  }

  const wrong = [
    [{ port: '80' }, /port must be a port from 0 to 65535, or false, not "80"/],
    [{ prot: 80 }, /no option "prot"/],
    [{ limits: { connections: 0 } }, /limits\.connections/],
    [{ pairing: { code: 123456 } }, /pairing\.code must be a string of six digits/],
    [{ pairing: { key: 'secret' } }, /pairing\.key must be a string of 16 to 1024 characters\.$/],
    [{ allowedHosts: ['https://x.test'] }, /without scheme or port/],
    [{ path: 'panel' }, /path such as/],
    [{ server: () => {} }, /http\.Server/],
    [{ heartbeatMs: Infinity }, /heartbeatMs/],
  ];
  it('refuses a wrong option, and names it', async () => {
    for (const [options, message] of wrong)
      expect((await rejection(start(hello, options))).message).to.match(message);
    expect((await rejection(serve({}))).message).to.include('must be the app');
  });

  it('can have either port off', async () => {
    expect(await start(hello, { port: false })).to.include({
      port: undefined,
      url: '',
      code: undefined,
    });
    expect(await start(hello, { tauPort: false })).to.include({ tauPort: undefined });
  });

  it("prints the program's own errors while nobody listens, safely, and never a client's", async () => {
    const { error } = console;
    const printed = [];
    console.error = (_, text) => printed.push(text);
    cleanUp(() => (console.error = error));
    const options = { port: false, tauPort: 0, host: '127.0.0.1', pairing: false, quiet: true };
    const server = await serve(options, () => Promise.reject(new Error('\x1b[2Jboom')));
    cleanUp(() => server.close());
    const client = await rawTau(server.tauPort);
    client.socket.write('Nonsense;;\0');
    await until(() => client.isClosed);
    expect(printed).to.have.length(1);
    expect(printed[0]).to.match(/^rx-tau: The app failed: \\u001b\[2Jboom \[app-failed]\n {4}at /);
  });

  it('flushes on close, for both kinds of client', async () => {
    const server = await start(hello);
    const clients = [await tauClient(server.tauPort), await browserClient(server.port)];
    const note = 'long '.repeat(200_000);
    const reasons = server.connections.map(
      (connection) => (
        connection.send({ type: 'SetNote', id: 'l', note }),
        collect(connection.closed$)
      ),
    );
    await server.close();
    await until(() => clients.every((client) => client.note('l') === note));
    expect([reasons.flat(), server.connections.done, server.errors.done]).to.deep.equal([
      ['shutdown', 'shutdown'],
      true,
      true,
    ]);
  });

  it('closes by its deadline when clients neither read nor leave', async () => {
    const clock = virtualTime();
    const server = await start(hello);
    (await tauClient(server.tauPort)).socket.pause();
    (await browserClient(server.port)).ws.pause();
    await rawTau(server.port, null);
    for (const connection of server.connections)
      connection.send({ type: 'SetNote', id: 'l', note: 'x'.repeat(15e6) });
    const closing = server.close();
    clock.tick(2000);
    await closing;
    expect(clock.countTimers()).to.equal(0);
  });

  it('names what was given in place of a stream', async () => {
    const server = await start(hello);
    expect(() => server.accept('/dev/ttyS0')).to.throw('accept takes a Duplex stream');
  });

  it('loads the packages for QR codes, certificates, logs and WebSockets only when they are used', () => {
    const program = `
      require('./lib').serve({ port: false, tauPort: 0, host: '127.0.0.1', pairing: false, quiet: true }, () => {})
        .then((server) => (console.log(Object.keys(require.cache).join()), server.close()))`;
    const loaded = execFileSync(
      process.execPath,
      ['-r', './spec/support/register.js', '-e', program],
      { env: { ...process.env, DEBUG: '' } },
    );
    expect(String(loaded))
      .to.include('rxjs')
      .and.not.match(/node_modules.(uqr|selfsigned|debug|ws)\b/);
  }).timeout(60_000);

  it('takes its name from the script, or from its folder if that name is a common one', () => {
    expect(['/a/kiln.ts', '/a/kiln/dist/index.js', undefined].map(nameFromScript)).to.deep.equal([
      'kiln',
      'kiln',
      'rx-tau',
    ]);
  });
});

describe('the banner', () => {
  const at = (address, internal = false) => [
    { address, internal, family: address.includes(':') ? 'IPv6' : 'IPv4' },
  ];

  it('prefers the real LAN address to those of containers and VPNs', () => {
    const interfaces = {
      lo: at('127.0.0.1', true),
      docker0: at('172.17.0.1'),
      virbr0: at('192.168.122.1'),
      tailscale0: at('100.64.0.7'),
      eth0: at('169.254.3.3'),
      wlan0: [...at('fe80::1'), ...at('10.0.0.5')],
    };
    expect(reachableAt(undefined, interfaces)).to.deep.equal([
      '10.0.0.5',
      '169.254.3.3',
      '192.168.122.1',
      '172.17.0.1',
      '100.64.0.7',
    ]);
    expect(reachableAt('127.0.0.1', interfaces)).to.deep.equal(['127.0.0.1']);
    expect(reachableAt(undefined, { lo: interfaces.lo })).to.deep.equal(['localhost']);
  });

  it('has a QR code, every address and the code, and no escapes of the name', () => {
    const text = formatBanner(
      { name: '\x1b[31m', urls: ['http://a/', 'http://b/'], tauAddress: 'a:1', code: '012345' },
      false,
    );
    expect(text)
      .to.match(
        /█▀[^]*Browser +http:\/\/a\/\n +or +http:\/\/b\/\n +TAU app +a:1\n +Pairing code +012345/,
      )
      .and.not.include('\x1b');
  });
});
