import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, label, progress, table, toggle } from '../../lib';
import { showing } from '../support/phone';
import { collect, turns } from '../support/wait';

const HOSTS = [
  { name: 'pi 10', load: 0.5 },
  { name: 'pi 9', load: NaN },
  { name: 'nas', load: 0.25 },
];
const name = { title: 'Host', cell: (host) => host.name, sort: true };
const hosts = (items, columns, more) =>
  table({ id: 't', items, key: (host) => host.name, columns, ...more });

for (const kind of ['browser', 'tau']) {
  describe(`a table, on a ${kind} client`, () => {
    const show = (content) => showing(content, { kind });

    it('shows a fraction without its noise, and names the column of what is no cell', async () => {
      const cells = { Sum: 0.1 + 0.2, Lost: NaN, Count: 2 ** 53, When: new Date(0) };
      const columns = Object.entries(cells).map(([title, value]) => ({ title, cell: () => value }));
      const { phone } = await show(hosts([{ name: 'nas' }], columns));
      expect(phone.row('nas').text().trim().split('\n')).to.deep.equal([
        '0.3',
        '–',
        '9007199254740992',
      ]);
      expect(phone.errors.map(({ message }) => message).join()).to.match(/"When".*not a Date/);
    });

    it('is sorted by each client for itself, and stays so as items change', async () => {
      const items$ = new BehaviorSubject(HOSTS);
      const content = hosts(items$, [
        name,
        { title: 'Load', cell: () => '', sort: (host) => host.load },
      ]);
      const [{ phone, connection }, other] = [await show(content), await show(content)];
      const clicks = collect(connection.buttonClick$);
      const [host, load] = ['Host', 'Load'].map((note) => phone.prop(note, 'id'));
      const after = async (id) => (await phone.click(id), phone.rows('t').join());
      expect(await after(host)).to.equal('nas,pi 9,pi 10');
      expect(await after(load)).to.equal('nas,pi 10,pi 9');
      expect(await after(load)).to.equal('pi 10,nas,pi 9');
      items$.next([...HOSTS, { name: 'big', load: 1 }]);
      await turns();
      expect([phone.rows('t')[0], other.phone.rows('t')[0]]).to.deep.equal(['big', 'pi 10']);
      expect([await after(load), clicks]).to.deep.equal(['pi 10,pi 9,nas,big', []]);
    });

    it('gives onSelect the item as it is now', async () => {
      const [items$, selected] = [new BehaviorSubject(HOSTS), []];
      const { phone } = await show(
        hosts(items$, [name], { onSelect: (...args) => selected.push(args) }),
      );
      items$.next(HOSTS.with(2, { name: 'nas', load: 9 }));
      await phone.click('t/nas');
      await phone.click('pi 10');
      expect(selected).to.deep.equal([
        [{ name: 'nas', load: 9 }, 'nas'],
        [HOSTS[0], 'pi 10'],
      ]);
    });

    it("gives handlers the program's own object, even if it is only a copy of the last", async () => {
      const [items$, heard] = [new BehaviorSubject(HOSTS), []];
      const cell = (host) => button({ note: 'Remove', onClick: () => heard.push(host) });
      const { phone, sent } = await show(
        hosts(items$, [name, { title: '', cell }], { onSelect: (host) => heard.push(host) }),
      );
      items$.next(structuredClone(HOSTS));
      await phone.click('t/nas');
      await phone.click('t/nas/Remove');
      expect([heard.map((host) => items$.value.indexOf(host)), sent()]).to.deep.equal([[2, 2], []]);
    });

    it("updates a cell's element in place, so that a tap outlives a change of the item", async () => {
      const [items$, heard] = [new BehaviorSubject([{ name: 'a', load: 0 }]), []];
      const { phone, sent, connection } = await show(
        hosts(items$, [
          {
            title: 'Load',
            cell: ({ load }) =>
              progress({ id: 'load', value: load, tone: load > 0 ? 'danger' : undefined }),
          },
          {
            title: '',
            cell: ({ load }) =>
              button({
                id: 'b',
                note: load < 1 ? 'Pause' : 'Delete',
                onClick: () => heard.push(load),
              }),
          },
        ]),
      );
      const clicks = collect(connection.buttonClick$);
      for (const load of [0.5, 1]) {
        const tap = phone.click('t/a/Pause');
        items$.next([{ name: 'a', load }]);
        await tap;
        if (load < 1)
          expect(
            sent()
              .map(({ type }) => type)
              .join(),
          ).to.match(/^(SetProperty,SetProperty|SetNote)$/);
      }
      expect([heard, clicks, phone.note('t/a/b')]).to.deep.equal([[0.5], ['t/a/b'], 'Delete']);
    });

    it('lets a cell change between text and an element, and puts a refused edit right', async () => {
      const items$ = new BehaviorSubject([{ name: 'a' }]);
      const refuse = () => items$.next(items$.value);
      const cell = ({ isUp }) =>
        isUp ? toggle({ id: 'on', value: false, onChange: refuse }) : 'down';
      const { phone } = await show(hosts(items$, [{ title: 'State', cell }]));
      expect(phone.text()).to.equal('State\ndown');
      items$.next([{ name: 'a', isUp: true }]);
      await turns();
      await phone.click('t/a/on');
      expect([phone.text(), phone.value('t/a/on')]).to.deep.equal(['State', false]);
    });

    it('makes a new control of a button whose href comes or goes', async () => {
      const items$ = new BehaviorSubject<object[]>([{ name: 'a' }]);
      const cell = ({ href }) => button({ id: 'open', note: 'Open', href });
      const { phone } = await show(hosts(items$, [{ title: '', cell }]));
      const ids = new Set([phone.prop('t/a/open', 'id')]);
      for (const href of ['http://nas/', 'http://nas/files', undefined]) {
        items$.next([{ name: 'a', href }]);
        await turns();
        ids.add(phone.prop('t/a/open', 'id'));
      }
      expect(ids.size).to.equal(3);
      expect(phone.prop('t/a/open', 'href')).to.equal(undefined);
    });

    it('loses only the cell whose function throws, and shows what it is given for no items', async () => {
      const items$ = new BehaviorSubject([HOSTS[0]]);
      const broken = { title: 'Disk', cell: (host) => host.disk.free };
      const { phone } = await show(hosts(items$, [broken, name], { empty: label('No hosts') }));
      expect(phone.text()).to.equal('Disk\nHost\npi 10');
      expect(phone.errors.map(({ message }) => message).join()).to.match(
        /^The column "Disk" of the table "t" failed[^,]*$/,
      );
      items$.next([]);
      await phone.waitFor(() => phone.text() === 'Disk\nHost\nNo hosts');
    });
  });
}

describe('the table builder', () => {
  const faults = {
    'no columns': [[], /columns must be/],
    'a column with no cell': [[{ title: 'A' }], /column 1 of the table "t".*must be a cell/],
    'a comparator': [
      [{ ...name, sort: (a, b) => a - b }],
      /sort must be true, or a function of one item/,
    ],
    'a misspelt prop': [[{ ...name, aling: 'end' }], /no prop "aling"/],
  };
  for (const [fault, [columns, message]] of Object.entries(faults))
    it(`refuses ${fault}`, () => expect(() => hosts([], columns)).to.throw(message));
});
