import { expect } from 'chai';
import fc from 'fast-check';
import { BehaviorSubject, map, Subject } from 'rxjs';
import { button, checkbox, form, grid, label, list, log, stack, table, textInput } from '../../lib';
import { walk } from '../../lib/protocol/tree';
import { browserClient, DEVICE, rawBrowser } from '../support/clients';
import { showing } from '../support/phone';
import { start } from '../support/server';
import { collect, turns, until } from '../support/wait';

const range = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);
const WINDOWS = { device: { ...DEVICE, features: ['window', 'revise'] } };
const numbers = (items, more?) =>
  table({ id: 't', items, columns: [{ title: 'N', cell: (n) => n, sort: (n) => -n }], ...more });

function nodesIn(root, kind) {
  const found = [];
  walk(root, (node) => node.kind === kind && found.push(node));
  return found;
}

/** A client that has one list, and can say which rows it sees. */
async function visit(server, hello: object = WINDOWS) {
  const client = await browserClient(server.port, hello);
  const find = (kind) => nodesIn(client.screen.layout.pages[0].root, kind);
  const rows = () => find('list')[0];
  const textOf = (row) => [...nodesIn(row, 'tableCell'), ...nodesIn(row, 'label')][0].note;
  return Object.assign(client, {
    find,
    places: () => rows().window,
    texts: () => (rows().children ?? []).map(textOf),
    row: (text) => rows().children.find((row) => textOf(row) === text),
    async see(start, count, keep = []) {
      const { id, window } = rows();
      client.send({ type: 'Window', id, start, count, first: start, shift: window.shift, keep });
      const has = ([from, length]) => from <= start && start + count <= from + length;
      await until(() => rows().window.runs.some(has));
    },
  });
}

const serving = (content, options?) => start((connection) => connection.show(content), options);

describe('A long table', () => {
  it('makes only the rows that a client sees, and sorts all of them', async () => {
    const made = new Set();
    const columns = [{ title: 'N', cell: (n) => (made.add(n), n), sort: (n) => -n }];
    const server = await serving(numbers(range(20_000), { columns }));
    const client = await visit(server);
    expect(client.places()).to.deep.equal({ total: 20_000, shift: 0, runs: [[0, 40]] });
    await client.see(900, 3);
    expect(client.texts()).to.deep.equal(['900', '901', '902']);
    expect(made.size).to.equal(43);
    await client.see(19_998, 2);
    client.click(client.find('tableHead')[0].id);
    await until(() => expect(client.texts()).to.deep.equal(['1', '0']));
    expect(server.errors).to.deep.equal([]);
  });

  it('refuses input for a row that has left the window, or was never sent', async () => {
    const selected = [];
    const server = await serving(numbers(range(1000), { onSelect: (n) => selected.push(n) }));
    const client = await visit(server);
    const gone = client.find('tableRow')[1].id;
    await client.see(500, 2);
    for (const id of [gone, 't/700', '#9999', client.find('tableRow')[1].id]) client.click(id);
    await until(() => selected.length > 0);
    expect(selected).to.deep.equal([500]);
    expect(server.codes()).to.deep.equal(Array(3).fill('refused-input'));
  });

  it('refuses input for a row that is made, while it still waits to be sent', async () => {
    const [selected, made] = [[], new Set()];
    const columns = [{ title: 'N', cell: (n) => (made.add(n), n) }];
    const onSelect = (n) => selected.push(n);
    const server = await serving(numbers(range(1000), { columns, onSelect }));
    const client = await visit(server);
    const { id } = client.find('list')[0];
    client.isMute = true;
    await client.see(100, 300);
    const last = Number(client.find('tableCell').at(-1).id.slice(1));
    client.send({ type: 'Window', id, start: 900, count: 5, first: 900, shift: 0, keep: [] });
    await until(() => made.has(904));
    for (const guess of range(12, last)) client.click(`#${guess}`);
    await until(() => server.errors.length + selected.length === 12);
    expect(selected).to.deep.equal([]);
  });

  it('gives the rows in view when all that a client asks for would be past the limit', async () => {
    const server = await serving(numbers(range(1000)), { limits: { layoutElements: 160 } });
    const client = await visit(server);
    const { id } = client.find('list')[0];
    client.send({ type: 'Window', id, start: 400, count: 200, first: 500, shift: 0, keep: [] });
    await until(() => expect(client.places().runs).to.deep.equal([[485, 60]]));
    expect(server.errors).to.deep.equal([]);
  });

  it('gives a client no more than 300 rows, and the last ones if it asks past the end', async () => {
    const client = await visit(await serving(numbers(range(1000))));
    const { id } = client.find('list')[0];
    client.send({ type: 'Window', id, start: 5000, count: 9999, first: 5000, shift: 0, keep: [] });
    await until(() => expect(client.places().runs).to.deep.equal([[700, 300]]));
  });

  it('stays on its rows as others come and go above them, and at the top stays at the top', async () => {
    const items$ = new BehaviorSubject(range(1000));
    const server = await serving(numbers(items$));
    const [far, top] = [await visit(server), await visit(server)];
    await far.see(500, 2);
    items$.next([-3, -2, -1, ...range(999, 1)]);
    await until(() =>
      expect(far.places()).to.deep.equal({ total: 1002, shift: 2, runs: [[502, 2]] }),
    );
    expect(far.texts()).to.deep.equal(['500', '501']);
    await until(() => top.texts()[0] === '-3' || top.texts()[0] === '−3');
  });

  it('is whole while it is short, and keeps every row when it becomes long', async () => {
    const items$ = new BehaviorSubject(range(300));
    const client = await visit(await serving(numbers(items$)));
    expect(client.places()).to.equal(undefined);
    items$.next(range(305, -5));
    await until(() => expect(client.places()?.runs).to.deep.equal([[0, 305]]));
    items$.next(range(100));
    await until(() => client.places() === undefined);
    expect(client.texts()).to.have.length(100);
  });

  it('has the right row in each place, through random changes and views', async () => {
    const items$ = new BehaviorSubject(range(500));
    const client = await visit(await serving(numbers(items$)));
    const step = fc.tuple(fc.shuffledSubarray(range(600), { minLength: 320 }), fc.nat(300));
    for (const [items, start] of fc.sample(step, { seed: 5, numRuns: 15 })) {
      await client.see(start, 10, [client.find('list')[0].children[0].id]);
      items$.next(items);
      await until(() => {
        const { total, runs } = client.places();
        const wanted = runs.flatMap(([from, count]) => items.slice(from, from + count));
        expect(total).to.equal(items.length);
        return expect(client.texts()).to.deep.equal(wanted.map(String));
      });
    }
  });

  it('goes whole to a client that has not asked for windows', async () => {
    const client = await visit(await serving(numbers(range(400))), {});
    expect(client.texts()).to.have.length(400);
    expect(JSON.stringify(client.packets)).not.to.include('window');
  });

  it('lets a test use any row, also past the limit on elements', async () => {
    const selected = [];
    const onSelect = (n) => selected.push(n);
    const { phone } = await showing(numbers(range(5100), { onSelect }));
    await phone.click('t/5099');
    expect(selected).to.deep.equal([5099]);
    expect(phone.rows('t')).to.have.length(5100);
    expect(phone.errors).to.deep.equal([]);
  });
});

describe('A windowed list', () => {
  const rows = (render) =>
    list({ items: range(1000), windowed: true }, (_, n) => [label(n), render(n)]);

  it('ends a row that leaves the view, and makes it again when it returns', async () => {
    const events = [];
    const content = list({ items: range(1000), windowed: true }, (n$, n) => {
      if (n === 0)
        n$.subscribe({ next: () => events.push('made'), complete: () => events.push('ended') });
      return label(n);
    });
    const client = await visit(await serving(content));
    await client.see(500, 5);
    await client.see(0, 5);
    expect(events).to.deep.equal(['made', 'ended', 'made']);
  });

  it('keeps a row that the client says is in use, until it no longer does', async () => {
    const client = await visit(await serving(rows(() => undefined)));
    await client.see(500, 1, [client.row('7').id]);
    expect(client.texts()).to.deep.equal(['7', '500']);
    await client.see(600, 1);
    expect(client.texts()).to.deep.equal(['600']);
  });

  it('keeps a row with an unsaved form, a value that only it has, or a busy button', async () => {
    const controls = [
      () => form({ value: { name: '' }, onSubmit() {} }, ({ name }) => textInput({ value: name })),
      () => textInput({}),
      () => button({ note: 'Go', exclusive: true, onClick: () => new Promise(() => {}) }),
      () => checkbox({ value: false, onChange() {} }),
    ];
    const client = await visit(await serving(rows((n) => controls[n % 4]())));
    const idIn = (row, kind) => nodesIn(client.row(row), kind)[0].id;
    for (const row of ['0', '1'])
      client.send({ type: 'TextValueInfoAutoUpdate', id: idIn(row, 'textInput'), value: 'mine' });
    client.click(idIn('2', 'button'));
    client.send({ type: 'BoolValueInfoAutoUpdate', id: idIn('3', 'checkbox'), value: true });
    await client.see(500, 1);
    expect(client.texts()).to.deep.equal(['0', '1', '2', '500']);
  });

  it('is whole in a grid, and cannot run sideways', async () => {
    const content = grid(list({ items: range(200), windowed: true }, (_, n) => label(n)));
    expect((await visit(await serving(content))).texts()).to.have.length(200);
    expect(() => list({ items: [], windowed: true, direction: 'row' }, () => null)).to.throw(
      'cannot be windowed',
    );
  });
});

describe('A list past the limit on elements', () => {
  it('tells a TAU client why it has no rows, until they fit', async () => {
    const items = new BehaviorSubject(range(10_001));
    const { phone } = await showing(
      list({ items }, (_, n) => label(n)),
      { kind: 'tau' },
    );
    expect(phone.text()).to.include('left out');
    items.next([1]);
    await phone.waitFor(() => phone.text().trim() === '1');
  });
});

describe("A list's items", () => {
  it('are read once for all phones, also when they are changed in place', async () => {
    const items = [{ id: 1, name: 'old' }];
    const items$ = new BehaviorSubject(items);
    let reads = 0;
    const content = list({ items: items$, key: ({ id }) => (reads++, id) }, (item$) =>
      label(item$.pipe(map(({ name }) => name))),
    );
    const phones = [];
    while (phones.length < 3) phones.push((await showing(content)).phone);
    reads = 0;
    for (const name of ['newer', 'newest']) {
      items[0].name = name;
      items$.next(items);
    }
    await turns();
    expect(reads).to.equal(2);
    expect(phones.map((phone) => phone.text())).to.deep.equal(Array(3).fill('newest'));
  });

  for (const [name, build] of Object.entries({
    render: (items, grow) => list({ items }, (_, n) => (grow(), label(n))),
    cell: (items, grow) => table({ items, columns: [{ title: 'N', cell: (n) => (grow(), n) }] }),
  }))
    it(`that a ${name} keeps changing are reported, and the program goes on`, async () => {
      const items$ = new BehaviorSubject([]);
      let last = 0;
      const content = build(items$, () => items$.next([++last]));
      const shown = [];
      while (shown.length < 6) shown.push(await showing(content));
      items$.next([0]);
      const messages = shown.flatMap(({ phone }) => phone.errors.map(({ message }) => message));
      expect(messages.join()).to.include('emit again, 100 times in a row');
      expect(last).to.be.below(10_000);
    });
});

describe('A phone that is away', () => {
  async function leave(server, client) {
    const connection = server.connections.at(-1);
    const online = collect(connection.online$);
    client.send({ type: 'Ack', frame: client.frame });
    client.ws.terminate();
    await until(() => online.at(-1) === false);
    return connection;
  }
  const comeBack = (server, { welcome, frame }) =>
    rawBrowser(server.port, { ...WINDOWS, token: welcome.token, frame });

  it('makes no rows and reads no lines, and is sent what it lacks when it returns', async () => {
    const [items, lines] = [new BehaviorSubject([1, 2]), new Subject()];
    const made = [];
    const rows = list({ items }, (_, n) => (made.push(n), label(n)));
    const server = await serving(stack(rows, log({ id: 'log', lines })));
    const client = await visit(server);
    lines.next(Buffer.from('one\n10%'));
    await until(() => client.node('log').items.length === 2);
    await leave(server, client);
    for (const next of [
      [1, 3],
      [1, 4],
      [1, 5],
    ])
      items.next(next);
    lines.next(Buffer.from('\r100%\ndone\n'));
    await turns();
    expect(made).to.deep.equal([1, 2]);
    const back = await comeBack(server, client);
    await until(() => back.ofType('Append').length > 0);
    back.packets.forEach(client.take);
    expect(made).to.deep.equal([1, 2, 5]);
    expect(client.texts()).to.deep.equal(['1', '5']);
    expect(back.ofType('Append')[0]).to.deep.include({ drop: 1, items: ['100%', 'done'] });
  });

  it('ends if it has been away longest, once those that are away have too many elements', async () => {
    const server = await serving(numbers(range(20)), { limits: { offlineElements: 100 } });
    const [clients, ended] = [[], []];
    for (const at of range(4)) {
      clients.push(await visit(server));
      server.connections.at(-1).closed$.subscribe(() => ended.push(at));
      await leave(server, clients[at]);
    }
    expect(ended).to.deep.equal([0, 1]);
    const back = await comeBack(server, clients[2]);
    await until(() => back.welcome);
    expect(back.welcome.continued).to.equal(true);
  });
});
