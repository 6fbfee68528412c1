import { expect } from 'chai';
import { click, pressEnter } from '../../lib/client/clicks';
import { edit } from '../../lib/client/edits';
import { button, form, list, stack, textInput, toggle } from '../../lib';
import { browserClient, rawBrowser } from '../support/clients';
import { start } from '../support/server';
import { collect, until } from '../support/wait';

const panel = stack(
  list({ id: 'rows', items: ['fern'] }, () => button({ id: 'water', note: 'Water' })),
  toggle({ id: 'mute', note: 'Mute' }),
  textInput({ id: 'pin', note: 'PIN', password: true, onSubmit() {} }),
  button({ id: 'off', enabled: false }),
  button({ id: 'fails', note: 'Fails', onClick: () => Promise.reject(new Error('no')) }),
  form({ id: 'login', value: { user: 'admin', password: 'secret' } }),
);

async function open() {
  const server = await start((connection) => connection.show(panel));
  const client = await browserClient(server.port);
  const screen = Object.assign(client.screen, { send: (packet) => client.send(packet) });
  const noted = (note) => [...screen.nodes.values()].flat().find((node) => node.note === note);
  return { server, client, screen, noted };
}

describe('action$', () => {
  it('has each accepted click, edit and submit, with who made it and no password', async () => {
    const { server, client, screen, noted } = await open();
    const actions = collect(server.action$);
    client.send({ type: 'ButtonClick', id: 'off' });
    click(screen, noted('Water'));
    edit(screen, noted('Mute'), true);
    edit(screen, noted('PIN'), 'secret');
    pressEnter(screen, noted('PIN'));
    click(screen, noted('Save'));
    await until(() => expect(actions.map(({ id }) => id)).to.include('login'));
    const { identity } = server.connections[0];
    for (const action of actions) {
      expect(action).to.deep.include({ identity, role: 'owner' });
      expect(action.time).to.be.within(Date.now() - 20_000, Date.now());
    }
    const told = actions.map(({ kind, id, note, value }) => ({ kind, id, note, value }));
    expect(told).to.deep.equal([
      { kind: 'click', id: 'rows/fern/water', note: 'Water', value: undefined },
      { kind: 'edit', id: 'mute', note: 'Mute', value: true },
      { kind: 'edit', id: 'pin', note: 'PIN', value: undefined },
      { kind: 'submit', id: 'pin', note: 'PIN', value: undefined },
      { kind: 'submit', id: 'login', note: 'Save', value: { user: 'admin' } },
    ]);
  });

  it('has the move of a row, with the key that it is to go before', async () => {
    const songs = list({ id: 'songs', items: ['a', 'b', 'c'], onMove() {} }, () => toggle({}));
    const server = await start((connection) => connection.show(songs));
    const client = await browserClient(server.port);
    const actions = collect(server.action$);
    const [a, b, c] = [...client.screen.nodes.values()]
      .flat()
      .filter(({ kind }) => kind === 'movable');
    client.send({ type: 'Move', id: a.id, before: b.id }); // it is there already
    client.send({ type: 'Move', id: c.id, before: a.id });
    client.send({ type: 'Move', id: b.id });
    await until(() => actions.length >= 2);
    expect(actions.map(({ kind, id, value }) => ({ kind, id, value }))).to.deep.equal([
      { kind: 'move', id: 'songs/c', value: 'a' },
      { kind: 'move', id: 'songs/b', value: undefined },
    ]);
  });

  it('follows connections that come later, and completes with the server', async () => {
    const { server } = await open();
    const actions = collect(server.action$);
    (await browserClient(server.port)).send({ type: 'ButtonClick', id: 'fails' });
    await until(() => actions.length === 1);
    await server.close();
    expect(actions.done).to.equal(true);
  });
});

describe('an error on error$', () => {
  it('says which connection it came from, and can still be serialized', async () => {
    const { server } = await open();
    (await browserClient(server.port)).send({ type: 'ButtonClick', id: 'fails' });
    const error = await until(() => server.errors[0]);
    expect(error.connection).to.equal(server.connections[1]);
    expect(JSON.parse(JSON.stringify(error))).to.include({ code: 'handler-failed' });
  });
});

describe('what no layout allows', () => {
  it('is refused in a field: a line break in one of one line, and NUL in any', async () => {
    const server = await start((connection) =>
      connection.show(stack(textInput({ id: 'one' }), textInput({ id: 'many', multiline: true }))),
    );
    const client = await browserClient(server.port);
    const updates = collect(server.connections[0].valueUpdate$);
    for (const id of ['one', 'many'])
      for (const value of ['a\nb\r\0c', 'a\rb', 'a\nb'])
        client.send({ type: 'TextValueInfoAutoUpdate', id, value });
    await until(() => updates.length + server.errors.length === 6);
    expect(updates.map(({ id, value }) => `${id} ${value}`)).to.deep.equal([
      'many a\rb',
      'many a\nb',
    ]);
  });

  it('is refused before pairing: a first message of more than 16 KiB', async () => {
    const { server } = await open();
    const client = await rawBrowser(server.port, { key: 'k'.repeat(40_000) });
    await until(() => client.closeCode);
    expect(client.welcome).to.equal(undefined);
    expect(server.errors[0].message).to.contain('16384 bytes');
  });
});
