import { expect } from 'chai';
import { label } from '../../lib';
import { demo, LOOPBACK, script } from '../support/program';
import { KEY, start } from '../support/server';
import { rejection } from '../support/wait';

const app = (connection) => connection.show(label('Hello'));

describe('the public address', () => {
  it('is given in its usual form, whatever the path on this machine', async () => {
    for (const [url, expected] of [
      ['https://Example.com', 'https://example.com/'],
      ['https://example.com:443/a b//', 'https://example.com/a%20b/'],
      ['http://bücher.example:8080/@me', 'http://xn--bcher-kva.example:8080/@me/'],
      ['http://[::1]:81/', 'http://[::1]:81/'],
    ]) {
      const server = await start(app, { url, path: '/inner', pairing: { key: KEY } });
      expect(server.url).to.equal(`${expected}#key=${KEY}`);
    }
  });

  it('is refused if a browser could not open it, and the error repeats no secret', async () => {
    for (const url of [
      '',
      'example.com',
      'ftp://a',
      'http://a:x',
      'http://u:hush@a',
      'http://a/#key=hush',
      'http://a?hush',
      1,
    ]) {
      const { message } = await rejection(start(app, { url }));
      expect(message).to.include('option url').and.not.include('hush');
    }
  });

  it('is set by --url, and printed', async () => {
    const { url } = await demo('hello', ['--url', 'https://example.com/panel']);
    expect(url).to.match(/^https:\/\/example\.com\/panel\/#key=/);
    const refused = script('demos/hello.ts', [...LOOPBACK, '--url', 'example.com']);
    expect(await refused.exited).to.equal(1);
    expect(refused.output).to.include('--url must be');
  });
});
