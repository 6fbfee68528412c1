import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/program';
import { panelWith } from '../support/run';
import { turns } from '../support/wait';

const SVG = '<svg viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>';
const PICTURE = join(ROOT, 'spec/fixtures/pictures/dot.gif');
const JOBS = [
  { id: 1, name: 'Mugs', isOn: true },
  { id: 2, name: 'Tiles', isOn: false },
];
const faultsOf = (show) => panelWith().write({ show });

describe('elements as data', () => {
  it('shows text as it is, and a list as a stack', async () => {
    const { phone } = panelWith({ set: { n: 3 }, show: ['<b>{{ n }}</b>', 7, { bind: 'n' }] });
    expect((await phone()).text()).to.equal('<b>{{ n }}</b>\n7\n3');
  });

  it('shares a key among phones and the program, both ways', async () => {
    const show = { type: 'slider', note: 'Target', value: { bind: 'target' }, max: 1300 };
    const { phone, write, acts, events } = panelWith({ set: { target: 900 } }, { show });
    const [ada, bob] = [await phone(), await phone()];
    await bob.set('Target', 1000);
    await ada.waitFor(() => ada.value('Target') === 1000);
    write({ set: { target: 5 } });
    await bob.waitFor(() => bob.value('Target') === 5);
    expect(acts()).to.deep.equal([{ event: 'change', key: 'target', value: 1000 }]);
    expect(events.at(-1)).to.include({ connection: 2, role: 'owner', name: 'Test client' });
    expect(events.at(-1).time).to.be.closeTo(Date.now(), 60_000);
  });

  it('names a control by its id, or else by its note', async () => {
    const { phone, acts } = panelWith({
      show: [
        { type: 'button', id: 'go', note: 'Go' },
        { type: 'button', note: 'Stop' },
        { type: 'textInput', id: 'say', onSubmit: true },
      ],
    });
    const ada = await phone();
    await ada.click('go');
    await ada.click('Stop');
    await ada.type('say', 'hi');
    await ada.enter('say');
    await ada.close();
    expect(acts()).to.deep.equal([
      { event: 'click', id: 'go' },
      { event: 'click', id: 'Stop' },
      { event: 'change', id: 'say', value: 'hi' },
      { event: 'submit', id: 'say', value: 'hi' },
      { event: 'leave' },
    ]);
  });

  it("follows a list's items, and tells the row of an act", async () => {
    const children = [{ item: 'name' }, { type: 'toggle', id: 'on', value: { item: 'isOn' } }];
    const row = { type: 'row', children };
    const show = { type: 'list', items: { bind: 'jobs' }, key: 'id', row, empty: 'No jobs' };
    const { phone, write, acts } = panelWith({ show });
    const ada = await phone();
    expect(ada.text()).to.equal('No jobs');
    write({ set: { jobs: JOBS } });
    await ada.waitFor(() => ada.text().includes('Tiles'));
    await ada.row(2).click('on');
    write({ set: { jobs: [{ id: 2, name: 'Vase', isOn: true }] } });
    await ada.waitFor(() => ada.text().trim() === 'Vase');
    expect(acts()).to.deep.equal([{ event: 'change', id: 'on', row: 2, value: true }]);
    expect(ada.errors).to.deep.equal([]);
  });

  it('tells where a row was moved to', async () => {
    const list = { type: 'list', id: 'jobs', items: JOBS, key: 'id', row: { item: 'name' } };
    const { phone, acts } = panelWith({ show: { ...list, onMove: true } });
    const ada = await phone();
    await ada.move(2, 1);
    await ada.move(1);
    expect(acts()).to.deep.equal([
      { event: 'move', id: 'jobs', row: 2, before: 1 },
      { event: 'move', id: 'jobs', row: 1, before: null },
    ]);
  });

  it('takes the whole item for "."', async () => {
    const { phone } = panelWith({ show: { type: 'list', items: ['a', 'b'], row: { item: '.' } } });
    expect((await phone()).text()).to.equal('a\nb');
  });

  it('makes a table that sorts, selects and holds controls', async () => {
    const columns = [
      { title: 'Name', cell: { item: 'name' }, sort: { item: 'isOn' } },
      { title: 'On', cell: { item: 'isOn' } },
      { title: '', cell: { type: 'button', id: 'end', note: { item: 'name' } } },
    ];
    const show = { type: 'table', id: 'jobs', items: JOBS, key: 'id', columns, onSelect: true };
    const { phone, acts } = panelWith({ show });
    const ada = await phone();
    await ada.click('Name');
    expect(ada.rows()).to.deep.equal(['2', '1']);
    expect(ada.text()).to.include('Tiles\nfalse');
    await ada.row(1).click('end');
    await ada.click('jobs/2');
    expect(acts()).to.deep.equal([
      { event: 'click', id: 'end', row: 1 },
      { event: 'select', id: 'jobs', row: 2 },
    ]);
  });

  it("keeps a form's draft from the program until it is saved", async () => {
    const children = [{ type: 'textInput', note: 'Host', value: { field: 'host' } }];
    const { phone, write, acts, panel } = panelWith({
      show: { type: 'form', value: { bind: 'broker' }, children },
    });
    const ada = await phone();
    write({ set: { broker: { host: 'a', port: 1 } } });
    await ada.waitFor(() => ada.value('Host') === 'a');
    await ada.type('Host', 'b');
    expect(acts()).to.deep.equal([]);
    await ada.click('Save');
    const value = { host: 'b', port: 1 };
    expect(acts()).to.deep.equal([{ event: 'submit', key: 'broker', value }]);
    expect(panel.keys.get('broker').value$.value).to.deep.equal(value);
    expect(ada.errors).to.deep.equal([]);
  });

  it('gives a later phone the history of a chart and a log', async () => {
    const show = [
      { type: 'chart', id: 'chart', series: { Kiln: { bind: 'temp' } } },
      { type: 'readout', id: 'now', value: { bind: 'temp' } },
      { type: 'log', id: 'log', lines: { bind: 'said' } },
    ];
    const { phone, write } = panelWith({ append: { temp: 1, said: ['a', 'b'] } }, { show });
    write('{"append": {"temp": NaN, "said": "NaN"}}');
    write({ set: { temp: 3 } });
    const ada = await phone();
    expect(ada.series('chart')).to.deep.equal({ Kiln: [1, NaN, 3] });
    expect(ada.value('now')).to.equal(3);
    expect(ada.lines('log')).to.deep.equal(['a', 'b', 'NaN']);
    write({ set: { said: 'anew' } });
    await ada.waitFor(() => expect(ada.lines('log')).to.deep.equal(['anew']));
    expect((await phone()).lines('log')).to.deep.equal(['anew']);
  });

  it('makes lines with a look, a long history or another x axis', async () => {
    const series = {
      Long: { values: { bind: 'temp' }, lastMs: 86_400_000, color: { bind: 'color' } },
      Plan: { values: [1, 2], dashed: true },
    };
    const { phone, write } = panelWith({
      show: [
        { type: 'chart', id: 'time', series },
        { type: 'chart', id: 'steps', x: 'number', series: { Loss: { bind: 'loss' } } },
      ],
    });
    write({
      append: {
        temp: { value: 5, timestamp: Date.now() - 3_600_000 },
        loss: [{ x: 1, value: 9 }, 8],
      },
    });
    const ada = await phone();
    expect(ada.series('time').Long).to.include(5);
    expect(ada.series('time').Plan).to.deep.equal([1, 2]);
    expect(ada.series('steps')).to.deep.equal({ Loss: [9, 8] });
    expect(ada.errors).to.deep.equal([]);
  });

  it('tells of holds and of taps on an item, if asked to, and asks before a click', async () => {
    const forget = { type: 'button', note: 'Forget', confirm: 'Sure?' };
    const { phone, acts } = panelWith({
      show: [
        { type: 'button', id: 'jog', onHold: true, onClick: false },
        {
          type: 'item',
          note: 'Lamp',
          onClick: true,
          children: [{ type: 'menu', children: [forget] }],
        },
      ],
    });
    const ada = await phone();
    await ada.hold('jog');
    await ada.release('jog');
    await ada.click('Lamp');
    await ada.click('Forget');
    await ada.answer(true);
    expect(acts()).to.deep.equal([
      { event: 'hold', id: 'jog', value: true },
      { event: 'hold', id: 'jog', value: false },
      { event: 'click', id: 'Lamp' },
      { event: 'click', id: 'Forget' },
    ]);
  });

  it('keeps a bounded history', async () => {
    const { phone, write } = panelWith();
    for (let at = 0; at < 3000; at++)
      write({ append: { n: at, long: at < 50 ? 'x'.repeat(2 ** 17) : [] } });
    const log = (id) => ({ type: 'log', id, lines: { bind: id }, keep: 10_000 });
    write({ show: [log('n'), log('long')] });
    const ada = await phone();
    expect(ada.lines('n')).to.have.length(1000);
    expect(ada.lines('n').at(-1)).to.equal('2999');
    expect(ada.lines('long').join('').length).to.be.within(1, 2 ** 21);
  });

  it('makes pages, and binds inside a value', async () => {
    const pages = [
      { id: 'one', children: [{ type: 'button', note: 'Next', goTo: 'two' }] },
      {
        type: 'page',
        id: 'two',
        children: [{ type: 'select', id: 's', options: ['a', { bind: 'b' }] }],
      },
    ];
    const { phone } = panelWith({ set: { b: 'Bee' }, show: { type: 'layout', tabs: true, pages } });
    const ada = await phone();
    await ada.click('Next');
    expect(ada.prop('s', 'options').map(({ value }) => value)).to.deep.equal(['a', 'Bee']);
  });

  it('makes a detail page for each item, for as long as the item is there', async () => {
    const from = { items: { bind: 'jobs' }, key: 'id' };
    const row = { type: 'item', note: { item: 'name' }, goTo: ['job', { item: 'id' }] };
    const detail = [
      { type: 'label', id: 'name', note: { item: 'name' } },
      { type: 'button', id: 'end' },
    ];
    const pages = [
      { id: 'all', children: [{ type: 'list', ...from, row }] },
      { id: 'job', ...from, title: { item: 'name' }, children: detail },
    ];
    const show = { type: 'layout', footer: 'Below', pages };
    const { phone, write, acts } = panelWith({ set: { jobs: JOBS }, show });
    const ada = await phone();
    await ada.row(2).click('Tiles');
    await ada.click('job/2/end');
    expect(acts()).to.deep.equal([{ event: 'click', id: 'end', row: 2 }]);
    write({ set: { jobs: [{ id: 2, name: 'Vase' }] } });
    await ada.waitFor(() => ada.note('job/2/name') === 'Vase');
    write({ set: { jobs: [] } });
    await ada.waitFor(() => expect(ada.text()).to.include('no longer here').and.include('Below'));
    expect(ada.errors).to.deep.equal([]);
  });

  it('gives each role its own layout, and none to a role that has none', async () => {
    const { phone, write } = panelWith({ show: 'For owners' });
    const guest = await phone({ role: 'guest' });
    expect(guest.text()).to.equal('There is nothing here for you yet.');
    write({ show: 'For guests', role: 'guest' });
    await guest.waitFor(() => guest.text() === 'For guests');
    expect((await phone()).text()).to.equal('For owners');
  });

  it('sends nothing for the same layout again', async () => {
    const { phone, write } = panelWith({ show: ['Same'] });
    const ada = await phone();
    const sent = ada.packets.length;
    write({ show: ['Same'] });
    await turns();
    expect(ada.packets).to.have.length(sent);
  });

  it('toasts everybody, or one', async () => {
    const { phone, write } = panelWith({ show: 'Hello' });
    const [ada, bob] = [await phone(), await phone()];
    write({ toast: 'All', tone: 'success' });
    write({ toast: 'Bob', to: 2 });
    await bob.waitFor(() => expect(bob.toasts).to.deep.equal(['All', 'Bob']));
    expect(ada.toasts).to.deep.equal(['All']);
  });

  it('tells where an upload is', async () => {
    const { phone, acts } = panelWith({ show: { type: 'fileInput', id: 'in' } });
    const ada = await phone();
    await ada.upload('in', { name: 'a.txt', content: 'abc' });
    const act = { event: 'file', id: 'in', path: '/uploads/a.txt', file: 'a.txt', size: 3 };
    await ada.waitFor(() => expect(acts()).to.deep.equal([act]));
  });

  it("binds a widget's state and messages", async () => {
    const module = join(ROOT, 'spec/fixtures/widgets/counter.mjs');
    const show = { type: 'custom', id: 'w', module, state: { n: { bind: 'n' } } };
    const { phone, acts } = panelWith({ set: { n: 1 }, show });
    const widget = (await phone()).widget('w');
    expect(widget.get('n')).to.equal(1);
    await widget.set('n', 2);
    await widget.send('hello');
    expect(acts()).to.deep.equal([
      { event: 'change', id: 'w', key: 'n', value: 2 },
      { event: 'message', id: 'w', value: 'hello' },
    ]);
  });

  describe('pictures', () => {
    const image = { type: 'image', id: 'i', source: { bind: 'p' } };

    it('come from a path, SVG text or a data URL', async () => {
      const dataUrl = `data:image/svg+xml;base64,${btoa(SVG)}`;
      for (const [p, format] of [
        [PICTURE, 'gif'],
        [SVG, 'svg'],
        [dataUrl, 'svg'],
      ]) {
        const ada = await panelWith({ set: { p }, show: image }).phone();
        expect(ada.picture('i').format, p).to.equal(format);
      }
    });

    it('are refused for a key that the same layout lets a client set', () => {
      expect(faultsOf([image, { type: 'textInput', value: { bind: 'p' } }])).to.deep.equal([
        'show[0].source: A client can set this, so it is not read as the path of a picture.',
      ]);
      const field = { ...image, source: { field: 'p' } };
      expect(faultsOf({ type: 'form', children: [field] }).join()).to.include('A client can set');
    });

    it("never come from a path that a client set in another role's layout", async () => {
      const row = { type: 'image', id: 'i', source: { item: '.' } };
      const { phone, faults } = panelWith(
        { show: [image, { type: 'list', items: [{ bind: 'p' }], row }] },
        { show: { type: 'textInput', id: 't', value: { bind: 'p' } }, role: 'guest' },
      );
      const [ada, guest] = [await phone(), await phone({ role: 'guest' })];
      await guest.type('t', PICTURE);
      await ada.waitFor(() => ada.rows().length === 1);
      expect(ada.packets.filter(({ type }) => type === 'PutImage')).to.deep.equal([]);
      expect(faults.map(({ path }) => path.join('.'))).to.have.members([
        'show.0.source',
        'show.1.row.source',
      ]);
    });
  });

  describe('that are wrong', () => {
    const cases = [
      [{ type: 'slidr' }, 'show.type: There is no type "slidr". Did you mean "slider"?'],
      [{ type: 'text_input' }, 'Did you mean "textInput"?'],
      [{ type: 'serve' }, 'There is no type "serve".'],
      [{ type: 'constructor' }, 'There is no type "constructor".'],
      [{ tpye: 'label' }, 'Is "tpye" meant to be "type"?'],
      [
        [{ type: 'row', children: [{ type: 'slider', mxa: 1 }] }],
        'show[0].children[0].mxa: There is no slider prop "mxa". Did you mean "max"?',
      ],
      [{ type: 'slider', max: 'high' }, 'show.max: In the slider, its max must be a finite number'],
      [{ type: 'label', tone: 'dangr' }, 'Did you mean "danger"?'],
      [{ type: 'label', note: { bnid: 'a' } }, 'Did you mean "bind"?'],
      [{ type: 'label', children: ['a'] }, 'show.children: There is no label prop'],
      [{ type: 'button', busy: true }, 'show.busy: There is no button prop'],
      [
        { type: 'button', run: ['true'] },
        "show.run: A command may be in a panel's file, but not in a line.",
      ],
      [{ type: 'button', onClick: 'go()' }, 'show.onClick: It must be true'],
      [{ type: 'button', shortcut: { bind: 'k' } }, 'show.shortcut: This prop cannot change'],
      [
        { item: 'a' },
        "show.item: An item is known only in a list's row, a table's column or a page with items.",
      ],
      [{ field: 'a' }, 'show.field: A field is known only inside a form.'],
      [{ bind: 3 }, 'show.bind: It must be a name, not 3.'],
      [{ type: 'list', items: [], row: { type: 'lable' } }, 'show.row.type: There is no type'],
      [{ type: 'list', items: [] }, 'A list needs a row'],
      [
        { type: 'table', items: [], columns: [{ cell: { type: 'x' } }] },
        'show.columns[0].cell.type',
      ],
      [{ type: 'form', children: [{ type: 'x' }] }, 'show.children[0].type'],
      [{ type: 'log', lines: 'a' }, 'show.lines: In the log, its lines must be { "bind": KEY }.'],
      [{ type: 'chart', series: { a: 'b' } }, 'as in { "CPU": { "bind": "cpu" } }.'],
      [{ type: 'chart', series: { a: { bind: 'a', lastMs: 1000 } } }, 'its key as "values"'],
      [{ type: 'image', source: 'missing.png' }, 'show.source: Cannot show the file'],
      [{ type: 'button', goTo: 'nowhere' }, 'show.goTo: There is no page "nowhere".'],
      [
        { type: 'list', items: [], row: { type: 'item', goTo: ['x', { item: 'id' }] } },
        'show.row.goTo: There is no page "x".',
      ],
      [[{ type: 'layout' }], 'show[0].type: A layout must be all that is shown.'],
      [{ type: 'layout' }, 'show.pages: It must be a list of pages'],
      [true, 'show: It must be an element or text, not true.'],
    ];
    for (const [show, said] of cases)
      it(`are refused: ${JSON.stringify(show)}`, () => {
        const faults = faultsOf(show);
        expect(faults).to.have.length(1);
        expect(faults[0]).to.include(said);
      });

    it('are not told to write what they have written', () => {
      const [fault] = faultsOf({ type: 'chart', series: { bind: 't' } });
      expect(fault).to.match(/^show.series: .* as in { "CPU": { "bind": "cpu" } }\.$/);
    });

    it('have each of their faults named', () => {
      const faults = faultsOf([{ type: 'slider', min: 'a', max: 'b', nope: 1 }, { type: 'x' }]);
      const paths = faults.map((fault) => fault.split(':')[0]);
      expect(paths).to.have.members(['show[0].min', 'show[0].max', 'show[0].nope', 'show[1].type']);
    });
  });
});
