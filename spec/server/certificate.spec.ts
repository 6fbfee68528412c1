import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import { keptCertificate } from '../../lib/server/secrets';
import { cleanUp, tempFolder } from '../support/hooks';
import { request } from '../support/http';
import { start } from '../support/server';

const os = createRequire(__filename)('node:os');
const YEAR_MS = 365 * 24 * 60 * 60 * 1000;

function replace(object, name, value) {
  const real = object[name];
  object[name] = value;
  cleanUp(() => (object[name] = real));
}

function setNetwork(addresses) {
  const entries = Object.entries(addresses).map(([name, address]) => [
    name,
    [{ address, family: address.includes(':') ? 'IPv6' : 'IPv4', internal: false }],
  ]);
  replace(os, 'networkInterfaces', () => Object.fromEntries(entries));
}

const kept = async (host?) => new X509Certificate((await keptCertificate('kiln', host)).cert);
const keptAt = (now) => {
  const clock = FakeTimers.install({ now, toFake: ['Date'] });
  return kept().finally(() => clock.uninstall());
};
const stored = () =>
  JSON.parse(readFileSync(join(process.env.RX_TAU_HOME, 'kiln.certificate.json'), 'utf8')).cert;

describe('a self-signed certificate', () => {
  beforeEach(() => replace(process.env, 'RX_TAU_HOME', tempFolder()));

  it('serves a host that is a name', async () => {
    const { url } = await start(() => {}, { tls: true, host: 'localhost', name: 'kiln' });
    expect((await request(url, { ca: stored() })).status).to.equal(200);
  });

  it('is made with no network, and for every way to write an address', async () => {
    setNetwork({});
    expect((await kept()).checkIP('127.0.0.1')).to.be.a('string');
    for (const [host, address] of Object.entries({
      'fe80::1%eth0': 'fe80::1',
      '::ffff:10.0.0.1': '10.0.0.1',
      '2001:DB8:0:0:0:0:0:1': '2001:db8::1',
      'fd00::': 'fd00::',
    }))
      expect((await kept(host)).checkIP(address), host).to.be.a('string');
  });

  for (const [hostname, name] of Object.entries({
    'Büro-PC': 'xn--bro-pc-3ya.local',
    my_pi: 'my_pi',
    "Anna's Mac": 'localhost',
    '123': 'localhost',
    '': 'localhost',
  }))
    it(`is usable, and kept, on a machine named "${hostname}"`, async () => {
      replace(os, 'hostname', () => hostname);
      const { url } = await start(() => {}, { tls: true, name: 'kiln' });
      const cert = stored();
      expect((await request(url, { ca: cert, headers: { host: name } })).status).to.equal(200);
      expect(new X509Certificate(cert).subjectAltName).to.match(/^[\w .:,-]+$/);
      expect((await kept('127.0.0.1')).toString().trim()).to.equal(cert.trim());
    });

  it('is replaced if it was made while the clock was ahead, or is about to end', async () => {
    for (const offset of [YEAR_MS, -2.15 * YEAR_MS]) {
      const wrong = await keptAt(Date.now() + 3 * YEAR_MS + offset);
      const right = await keptAt(Date.now() + 3 * YEAR_MS);
      expect(right.fingerprint).not.to.equal(wrong.fingerprint);
    }
  });

  it('is kept on a board whose clock has not been set yet', async () => {
    const { fingerprint } = await kept();
    expect((await keptAt(1000)).fingerprint).to.equal(fingerprint);
  });

  it('gains a new LAN address, and is kept for an earlier one, a container or no network', async () => {
    setNetwork({ wlan0: '192.168.1.5' });
    await kept();
    setNetwork({ wlan0: '10.0.0.7', eth0: '10.1.0.7' });
    const both = await kept();
    expect([both.checkIP('10.1.0.7'), both.checkIP('192.168.1.5')]).not.to.include(undefined);
    for (const network of [{ wlan0: '192.168.1.5' }, { docker0: '172.17.0.1' }, {}]) {
      setNetwork(network);
      expect((await kept()).fingerprint).to.equal(both.fingerprint);
    }
  });
});
