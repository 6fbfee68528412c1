import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { BehaviorSubject, of } from 'rxjs';
import { virtualTime } from '../support/clock';
import { cleanUp } from '../support/hooks';
import { freePort } from '../support/http';
import { findNtfy, NTFY_TOKEN, startNtfy } from '../support/ntfy';
import { KEY, start } from '../support/server';
import { rejection, turns, until } from '../support/wait';

const serving = (ntfy, options) => start(() => {}, { ntfy, ...options });

describe('Alarms, with the real ntfy', () => {
  let ntfy;
  beforeEach(async function () {
    this.timeout(180_000);
    const command = await findNtfy();
    if (!command) this.skip();
    ntfy = await startNtfy(command);
  });

  it('arrive in any script, cut to size, with a link that holds no key', async () => {
    const options = { url: 'https://kiln.example/panel/', pairing: { key: KEY } };
    const server = await serving({ url: ntfy.url, token: NTFY_TOKEN }, options);
    server.alarm('窯 & co', of('熱'.repeat(1900)), { goTo: ['kiln', 'a/b'] });
    const [message] = await until(async () => (await ntfy.messages()).length && ntfy.messages());
    expect(message).to.include({
      title: 'Test: 窯 & co',
      message: '熱'.repeat(1333),
      click: 'https://kiln.example/panel/#/kiln/a%2Fb',
      priority: 4,
    });
    expect(server.errors).to.deep.equal([]);
  });

  it('go out although the server closes at once', async () => {
    const server = await serving({ url: new URL(ntfy.url), token: NTFY_TOKEN });
    server.alarm('Job', of('It failed'));
    await server.close();
    expect((await ntfy.messages()).map(({ message }) => message)).to.deep.equal(['It failed']);
  });

  it('report a wrong token, without it or the topic', async () => {
    const server = await serving({ url: ntfy.url, token: 'tk_wrong' });
    server.alarm('Heat', of('Hot'));
    const error = await until(() => server.errors[0]);
    expect(error.code).to.equal('ntfy-failed');
    expect(error.message).to.include('check the token');
    expect(inspect(error)).not.to.match(/tk_wrong|\/topic/);
  });
});

describe('Alarms, with a stand-in for ntfy', () => {
  /** Each answer is a status and headers, or `silence`. After those it takes all. */
  async function setUp(...answers) {
    const posts = [];
    const standIn = createServer(async (request, response) => {
      const { headers, url } = request;
      posts.push({ body: await text(request), headers, url });
      const answer = answers.shift() ?? [200];
      if (answer !== 'silence') response.writeHead(...answer).end(headers.authorization);
    });
    await once(standIn.listen(0, '127.0.0.1'), 'listening');
    const host = `127.0.0.1:${standIn.address().port}`;
    const server = await serving(`http://ada:p%40ss@${host}/topic?priority=5`);
    cleanUp(() => (standIn.close(), standIn.closeAllConnections()));
    const clock = virtualTime();
    const note$ = new BehaviorSubject(null);
    server.alarm('Heat', note$);

    const timers = () => [...(clock.timers?.values() ?? [])];
    /** Expects that the next post comes after this wait, and not before. */
    async function expectPostAfter(ms) {
      await until(() => timers().some(({ delay }) => delay === ms));
      const before = posts.length;
      await clock.tickAsync(ms - 1);
      await turns(10);
      expect(posts).to.have.length(before);
      await clock.tickAsync(1);
      await until(() => posts.length === before + 1);
    }
    return {
      server,
      posts,
      clock,
      note$,
      expectPostAfter,
      bodies: () => posts.map(({ body }) => body),
    };
  }

  it('post at most once a minute for a name, with the latest text', async () => {
    const { server, note$, bodies, posts, expectPostAfter } = await setUp();
    for (const note of ['one', 'one more', null, 'two', null, 'three']) note$.next(note);
    await until(() => posts.length === 1);
    await expectPostAfter(60_000);
    server.alarm('Door', of('open'));
    await until(() => expect(bodies()).to.deep.equal(['one', 'three', 'open']));
    expect(posts[0].headers.authorization).to.equal(`Basic ${btoa('ada:p@ss')}`);
    expect(posts[0].url).to.include('priority=5').and.not.include('high');
  });

  it('try again after a fault, a 429, a refusal and a redirect, and report each kind once', async () => {
    const moved = [301, { location: '/elsewhere' }];
    const answers = [[500], [500], [429, { 'retry-after': '30' }], [403], moved];
    const { server, note$, expectPostAfter } = await setUp(...answers);
    note$.next('Hot');
    for (const ms of [2000, 4000, 30_000, 60_000, 60_000]) await expectPostAfter(ms);
    const statuses = server.errors.map(({ message }) => /HTTP (\d+)/.exec(message)[1]);
    expect(statuses).to.deep.equal(['500', '429', '403', '301']);
    expect(inspect(server.errors)).not.to.match(/Basic|p@ss|\/topic/);
  });

  it('give up on silence, and stop trying once the alarm has cleared', async () => {
    const { server, note$, posts, clock, expectPostAfter } = await setUp('silence', [500]);
    note$.next('Hot');
    await until(() => posts.length === 1);
    await clock.tickAsync(10_000);
    await expectPostAfter(2000);
    expect(server.errors[0].message).to.include('did not answer');
    await until(() => server.errors.length === 2);
    note$.next(null);
    await clock.tickAsync(600_000);
    await turns(10);
    expect(posts).to.have.length(2);
  });

  it('do not hold up a server that closes', async () => {
    const { server, note$, posts, clock } = await setUp('silence');
    note$.next('Hot');
    await until(() => posts.length === 1);
    const closed = server.close();
    await clock.tickAsync(2000);
    await closed;
    expect(server.codes()).to.deep.equal(['ntfy-failed']);
  });

  it('report a server that is not there', async () => {
    const server = await serving(`http://127.0.0.1:${await freePort()}/topic`);
    server.alarm('Heat', of('Hot'));
    expect((await until(() => server.errors[0])).message).to.include('ECONNREFUSED');
  });

  it('refuse a wrong option without repeating it', async () => {
    const url = 'http://127.0.0.1/secret';
    for (const wrong of [
      'secret',
      'http://127.0.0.1/',
      { url, token: 'secret\n' },
      { url, tokn: 'secret' },
    ]) {
      const { code, message } = await rejection(serving(wrong));
      expect(code).to.equal('bad-option');
      expect(message).not.to.include('secret');
    }
  });
});
