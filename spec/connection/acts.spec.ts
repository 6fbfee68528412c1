// What a server makes of the times on acts. The simulation has the rest.
import { expect } from 'chai';
import { button } from '../../lib';
import { browserClient, DEVICE } from '../support/clients';
import { start } from '../support/server';
import { virtualTime } from '../support/clock';
import { showing } from '../support/phone';
import { collect, until } from '../support/wait';

const CLICK = { type: 'ButtonClick', id: 'b' };

async function open(features) {
  const server = await start((c) => c.show(button({ id: 'b' })), { expireMs: 1 });
  const client = await browserClient(server.port, { device: { ...DEVICE, features } });
  const [connection] = server.connections;
  const [packets, sent] = [collect(connection), collect(connection.outbound)];
  return { server, client, packets, sent, clicks: collect(connection.buttonClick$) };
}

describe('a client that sends no times', () => {
  it('is told no time and no answers, and its clicks count', async () => {
    const { client, clicks, sent } = await open([]);
    client.send(CLICK);
    await until(() => clicks.length === 1);
    expect(client.welcome).not.to.have.property('time');
    expect(sent).to.deep.equal([]);
  });
});

describe('an act', () => {
  it('reaches the program as its bare packet, and is answered', async () => {
    const { client, packets, sent } = await open(['acts']);
    client.send({ type: 'Act', packet: CLICK, edit: 1, at: client.welcome.time + 1e6 });
    await until(() => expect(sent).to.deep.equal([{ type: 'ActsSeen', edit: 1 }]));
    expect(packets.at(-1)).to.deep.equal(CLICK);
  });

  it('is not even among the packets if it is late, nor is one made before the client knew', async () => {
    const { server, client, packets, sent } = await open(['acts']);
    const soon = client.welcome.time + 1e6;
    client.send({ type: 'Act', packet: CLICK, edit: 1, at: 0 });
    client.send({ type: 'Act', packet: CLICK, edit: 2, at: soon });
    client.send({ type: 'Act', packet: CLICK, edit: 3, at: soon, after: 1 });
    await until(() => expect(sent.at(-1)).to.deep.equal({ type: 'ActsSeen', edit: 3 }));
    expect(sent.filter(({ why }) => why === 'late').map(({ edit }) => edit)).to.deep.equal([1, 2]);
    expect(packets.filter(({ type }) => type === 'ButtonClick')).to.have.length(1);
    expect(server.errors[0].message).to.contain('more than 1 ms late (expireMs)');
  });

  it('is answered even if its packet is bad, so that the page does not wait', async () => {
    const { server, client, sent } = await open(['acts']);
    client.send({ type: 'Act', packet: { type: 'ButtonClick' }, edit: 1, at: 0 });
    await until(() => sent.length === 2);
    expect(sent[0]).to.include({ type: 'ActFailed', why: 'refused', edit: 1 });
    expect(server.codes()).to.deep.equal(['bad-packet']);
  });
});

describe('a hold on a link that falls behind', () => {
  it('ends within two seconds of the finger, though repeats keep coming', async () => {
    const clock = virtualTime();
    const { phone, ui } = await showing(button({ id: 'b' }));
    const held = collect(ui.held('b'));
    const pressedAt = Math.floor(performance.now());
    await phone.send({ type: 'Hold', id: 'b', phase: 'down' });
    // The finger stays for 800 ms. Its repeats were sent 200 ms apart, and come 700 ms apart.
    for (const at of [200, 400, 600, 800]) {
      clock.tick(700);
      await phone.send({ type: 'Hold', id: 'b', phase: 'still', at: pressedAt + at });
      if (at === 400) expect(held).to.deep.equal([false, true]);
    }
    expect(held).to.deep.equal([false, true, false]);
  });
});
