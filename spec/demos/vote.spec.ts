import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { renderSVG } from 'uqr';
import { WebSocket } from 'ws';
import { apply } from '../../lib/client/apply';
import { createScreen } from '../../lib/client/screen';
import { createSession } from '../../lib/client/session';
import { createPairing } from '../../lib/server/pairing';
import { browserClient, DEVICE } from '../support/clients';
import { cleanUp, tempFolder } from '../support/hooks';
import { freePort } from '../support/http';
import { demo } from '../support/program';
import { createProxy } from '../support/proxy';
import { startRedis } from '../support/redis';
import { KEY } from '../support/server';
import { until } from '../support/wait';

const CHOICES = ['Tea', 'Coffee', 'Cocoa', 'Water'];

/** The page's own session and screen, without a browser around them. */
function voter(port, deviceId = randomUUID()) {
  const self = { connections: 0, token: undefined };
  const session = createSession({
    open: () => new WebSocket(`ws://127.0.0.1:${port}/socket`).on('error', () => {}),
    introduce: () => ({ device: { ...DEVICE, deviceId }, key: KEY, token: self.token }),
    welcome: ({ token, continued }) =>
      Object.assign(self, { token, connections: self.connections + !continued }),
    packet: (packet) => void apply(screen, packet),
  });
  const screen = createScreen(session.send, { layout() {}, change() {}, page() {} });
  session.connect();
  cleanUp(() => session.suspend());
  return Object.assign(self, {
    vote: (id) => session.send({ type: 'ButtonClick', id }),
    mayVote: () => screen.nodes.get('Tea')?.[0].enabled,
    counts: () =>
      screen.nodes
        .get('total')?.[0]
        .children.map(({ value }) => value)
        .join(),
  });
}

describe('the poll', function () {
  this.timeout(60_000);

  it('keeps its counts in a file across a restart', async () => {
    const file = join(tempFolder(), 'votes.json');
    for (const expected of ['0,1,0,0', '0,2,0,0']) {
      const program = await demo('vote', ['--file', file, '--key', KEY]);
      const client = voter(program.port);
      await until(client.mayVote);
      client.vote('Coffee');
      await until(() => client.counts() === expected);
      program.child.kill('SIGINT');
      expect(await program.exited).to.equal(0);
    }
    expect(JSON.parse(readFileSync(file, 'utf8')).values.poll.counts).to.deep.equal([0, 2, 0, 0]);
  });

  it('counts a device once, in a new tab and after a restart, on top of earlier counts', async () => {
    const file = join(tempFolder(), 'votes.json');
    writeFileSync(file, JSON.stringify({ version: 1, values: { Tea: 3, round: 1 } }));
    const first = await demo('vote', ['--file', file, '--key', KEY]);
    const tabs = [voter(first.port, 'phone'), voter(first.port, 'phone')];
    await until(() => tabs.every(({ mayVote }) => mayVote()));
    for (const { vote } of tabs) vote('Water');
    await until(() => tabs.every(({ mayVote }) => mayVote() === false));
    first.child.kill('SIGINT');
    await first.exited;
    const again = voter((await demo('vote', ['--file', file, '--key', KEY])).port, 'phone');
    await until(() => again.mayVote() === false);
    expect(again.counts()).to.equal('3,0,0,1');
  });

  it("shows the owner the guests' QR code, and lets the owner alone reset it", async () => {
    const [file, port, url] = [
      join(tempFolder(), 'votes.json'),
      await freePort(),
      'https://example.com/poll',
    ];
    await demo('vote', ['--file', file, '--key', KEY, '--port', `${port}`, '--url', url]);
    const key = createPairing(KEY, undefined, ['guest']).keys.get('guest');
    const [owner, guest] = [
      await browserClient(port, { key: KEY }),
      await browserClient(port, { key }),
    ];
    const qrCode = renderSVG(`${url}/#key=${key}`, { border: 2 });
    await until(() => owner.ofType('PutImage')[0].image.text.includes(/ d="[^"]+/.exec(qrCode)[0]));
    guest.click('reset');
    guest.click('Tea');
    await until(() => guest.node('total').title === '1 vote' && !guest.node('Tea').enabled);
    expect([guest.node('reset'), guest.ofType('Confirm')]).to.deep.equal([undefined, []]);
    owner.click('reset');
    const { id } = await until(() => owner.ofType('Confirm')[0]);
    owner.send({ type: 'Answer', id, yes: true });
    await until(() => guest.node('total').title === '0 votes' && guest.node('Tea').enabled);

    writeFileSync(file, '{');
    owner.click('reset');
    owner.send({
      type: 'Answer',
      id: (await until(() => owner.ofType('Confirm')[1])).id,
      yes: true,
    });
    await until(() => owner.ofType('Toast')[0].note === 'The poll could not be reset');
  });

  it('counts the votes of 200 clients once across two processes, and survives the death of one', async () => {
    const { url } = await startRedis();
    const programs = await Promise.all(
      [1, 2].map(() => demo('vote', ['--redis', url, '--key', KEY])),
    );
    const balancer = await createProxy(programs[0].port);
    cleanUp(() => balancer.close());
    balancer.targets = programs.map(({ port }) => port);
    const voters = Array.from({ length: 200 }, () => voter(balancer.port));
    await until(() => voters.every(({ mayVote }) => mayVote()));
    // A double tap must count once too.
    for (let tap = 0; tap < 2; tap++) voters.forEach(({ vote }, at) => vote(CHOICES[at % 4]));
    await until(() => voters.every(({ counts }) => counts() === '50,50,50,50'), 30_000);

    const before = voters.map(({ connections }) => connections);
    programs[0].child.kill('SIGKILL');
    await programs[0].exited;
    const latecomer = voter(balancer.port);
    await until(latecomer.mayVote);
    latecomer.vote('Water');
    await until(() => voters.every(({ counts }) => counts() === '50,50,50,51'), 30_000);

    const moved = voters.filter(({ connections }, at) => connections > before[at]);
    expect(moved.length).to.be.within(50, 150);
    for (const { vote } of moved) vote('Tea');
    const last = voter(balancer.port);
    await until(last.mayVote);
    last.vote('Cocoa');
    await until(() => voters.every(({ counts }) => counts() === '50,50,51,51'), 30_000);
  });
});
