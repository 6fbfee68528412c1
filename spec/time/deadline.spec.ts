import { expect } from 'chai';
import { map } from 'rxjs';
import { label } from '../../lib';
import { deadline } from '../../lib/time/deadline';
import { browserClient, CARRIERS, DEVICE, rawBrowser, rawTau } from '../support/clients';
import { marbles } from '../support/marbles';
import { start } from '../support/server';
import { collect, turns, until } from '../support/wait';

const due = (ms) => deadline(ms).pipe(map(() => 'x'));
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const hello = (connection) => connection.show(label('hello'));

describe('a deadline', () => {
  it('passes on time, however short it is, and not once it is called off', () =>
    marbles(({ expectObservable }) => {
      expectObservable(due(120_000)).toBe('120s (x|)');
      expectObservable(due(3)).toBe('---(x|)');
      expectObservable(due(10_000), '9999ms !').toBe('');
    }));

  it('lets in the clients that spoke while the event loop was blocked', async () => {
    const server = await start(hello, { limits: { introduceMs: 300 } });
    const [tau, page] = [await rawTau(server.tauPort, null), await rawBrowser(server.port, null)];
    const idle = await rawTau(server.port, null);
    let answer = '';
    idle.socket.removeAllListeners('data').on('data', (data) => (answer += data));
    await turns();
    tau.send(DEVICE);
    page.send({ type: 'Hello', device: DEVICE });
    idle.socket.write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
    block(400);
    await until(() => tau.text() && page.text() && answer.includes('200 OK'));
    expect(server.errors).to.deep.equal([]);
  });

  for (const [carrier, options] of Object.entries(CARRIERS))
    it(`lets a page resume over ${carrier} after a block that outlasts resumeMs`, async () => {
      const server = await start(hello, { resumeMs: 500 });
      const { ws, welcome, frame } = await browserClient(server.port);
      const online = collect(server.connections[0].online$);
      ws.terminate();
      await until(() => online.length === 2);
      const returning = rawBrowser(server.port, { token: welcome.token, frame }, options);
      block(600);
      await returning;
      await until(() => expect(online).to.deep.equal([true, false, true]));
    });
});
