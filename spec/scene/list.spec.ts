import { expect } from 'chai';
import { BehaviorSubject, map, of, Subject, throwError } from 'rxjs';
import * as tau from '../../lib';
import { showing } from '../support/phone';
import { collect, rejection, turns } from '../support/wait';

const { button, label, list, row, stack, textInput, toggle } = tau;
const prop = (item$, name) => item$.pipe(map((item) => item[name]));
const key = ({ id }) => id;
const tracks = (...ids) => ids.map((id) => ({ id, title: `Track ${id}`, loop: false }));

for (const kind of ['browser', 'tau']) {
  const show = (content) => showing(content, { kind });

  describe(`a list, on a ${kind} client`, () => {
    it('renders once for a key, and follows changes, moves and removals', async () => {
      const items$ = new BehaviorSubject(tracks('a', 'b'));
      const seen = [];
      const { phone } = await show(
        list({ id: 'q', items: items$, key, empty: label('Nothing') }, (track$) => {
          seen.push(collect(prop(track$, 'title')));
          return label(prop(track$, 'title'));
        }),
      );
      items$.next([...tracks('c', 'b'), { id: 'a', title: 'New' }]);
      await turns();
      expect([phone.text(), phone.rows('q')]).to.deep.equal([
        'Track c\nTrack b\nNew',
        ['c', 'b', 'a'],
      ]);
      items$.next([]);
      await turns();
      expect([phone.text(), phone.rows()]).to.deep.equal(['Nothing', []]);
      expect(seen).to.deep.equal([['Track a', 'New'], ['Track b'], ['Track c']]);
      expect(seen.map(({ done }) => done)).to.deep.equal([true, true, true]);
    });

    it('sees an item that was changed in place, even a class with private fields', async () => {
      class Job {
        id = 'j';
        #title = 'old';
        get title() {
          return this.#title;
        }
        rename = (title) => (this.#title = title);
      }
      const [plain, job] = [{ id: 'p', deep: { title: 'old' } }, new Job()];
      const items$ = new BehaviorSubject([plain, job]);
      const titleOf = (item) => item.title ?? item.deep.title;
      const { phone } = await show(
        list({ items: items$, key }, (item$) => label(item$.pipe(map(titleOf)))),
      );
      job.rename((plain.deep.title = 'new'));
      items$.next(items$.value);
      await turns();
      expect(phone.text()).to.equal('new\nnew');
    });

    it('names what is in a row LIST/KEY/ID, and reports the nearest input', async () => {
      const { phone, connection } = await show(
        stack(
          textInput({ id: 'who', notify: false }),
          textInput({ id: 'name', notify: false }),
          list({ id: 'outer', items: ['x'] }, () =>
            list({ id: 'inner', items: [1, 2] }, () =>
              row(
                textInput({ id: 'name', notify: false }),
                button({ id: 'go', note: 'Go', reports: ['name', 'who'] }),
              ),
            ),
          ),
        ),
      );
      const [clicks, updates] = [
        collect(connection.buttonClick$),
        collect(connection.valueUpdate$),
      ];
      await phone.type('outer/x/inner/2/name', 'two');
      await phone.click('outer/x/inner/2/Go');
      await phone.row('x').row(1).click('go');
      expect(clicks).to.deep.equal(['outer/x/inner/2/go', 'outer/x/inner/1/go']);
      expect(updates.slice(0, 2).map(({ id, value }) => [id, value])).to.deep.equal([
        ['outer/x/inner/2/name', 'two'],
        ['who', ''],
      ]);
    });

    it('lets no input reach a row that has left, even if its key is back', async () => {
      const items$ = new BehaviorSubject(['a']);
      const heard = [];
      const { phone } = await show(
        list({ items: items$ }, () =>
          row(
            button({ id: 'b', note: 'Delete', onClick: () => heard.push('click') }),
            tau.slider({ id: 's', onChange: (value) => heard.push(value) }),
          ),
        ),
      );
      const [b, s] = ['b', 's'].map((id) => phone.row('a').prop(id, 'id'));
      items$.next([]);
      items$.next(['a']);
      await Promise.all([
        phone.send({ type: 'ButtonClick', id: b }),
        phone.send({ type: 'ButtonClick', id: `${s}/more` }),
        phone.send({ type: 'FloatPointValueInfoAutoUpdate', id: s, value: 5 }),
      ]);
      expect(heard).to.deep.equal([]);
      await phone.row('Delete').click('Delete');
      expect(heard).to.deep.equal(['click']);
    });

    it("takes a row's subscriptions, holds and pictures with it, and no other's", async () => {
      const [items$, note$, stick$] = [
        new BehaviorSubject([1]),
        new Subject(),
        new BehaviorSubject({ x: 0, y: 0 }),
      ];
      const source = { width: 1, height: 1, data: Uint8Array.of(1, 2, 3, 255) };
      const { phone, ui } = await show(
        stack(
          button({ id: 'jog' }),
          list({ items: items$ }, () =>
            row(
              label(note$),
              tau.image({ source }),
              tau.pad({ id: 'p', spring: true, value: stick$ }),
            ),
          ),
        ),
      );
      const held = collect(ui.held('jog'));
      if (kind === 'browser') await phone.hold('jog');
      await (kind === 'tau' ? phone.click('→') : phone.row(1).set('p', { x: 1, y: 0 }));
      expect(stick$.value.x).to.equal(1);
      items$.next([]);
      await turns();
      expect([note$.observed, stick$.value.x, held.at(-1)]).to.deep.equal([
        false,
        0,
        kind === 'browser',
      ]);
      expect(phone.packets.at(-1).type).to.equal('ClearLayoutImageRef');
    });

    it('leaves out a wrong emission and says why, and goes on', async () => {
      const items$ = new BehaviorSubject(['a']);
      const { phone, codes } = await show(
        list({ id: 'l', items: items$ }, (_, id) => row(label(id), label(''))),
      );
      const many = (length) => Array.from({ length }, (_, at) => at);
      for (const items of [['b', 'b'], [{}], 'text', many(4000), many(20_000)]) items$.next(items);
      await turns();
      expect(codes()).to.deep.equal(['bad-value', 'bad-value', 'bad-value', 'limit', 'limit']);
      expect(phone.errors[0].message).to.match(/list "l".*key "b" is repeated/);
      expect(phone.text()).to.equal('a');
      items$.next(['z']);
      await phone.waitFor(() => phone.text() === 'z');
    });

    it('loses only the row whose render fails', async () => {
      const rows = {
        throws: () => JSON.parse('{'),
        text: () => 'text',
        twice: () => row(label({ id: 'x' }), label({ id: 'x' })),
        page: () => button({ goTo: 'nowhere' }),
        fine: () => label('fine'),
      };
      const { phone, codes } = await show(
        list({ id: 'l', items: Object.keys(rows) }, (_, id) => rows[id]()),
      );
      expect([phone.text(), codes()]).to.deep.equal(['fine', Array(4).fill('handler-failed')]);
      expect(phone.errors[0].message).to.match(/row "throws" of the list "l"/);
    });

    it('undoes an edit that onChange answers with the same item', async () => {
      const items$ = new BehaviorSubject(tracks('a'));
      const { phone } = await show(
        list({ id: 'l', items: items$, key }, (track$) =>
          toggle({
            id: 't',
            value: prop(track$, 'loop'),
            onChange: () => items$.next(tracks('a')),
          }),
        ),
      );
      await phone.click('l/a/t');
      expect(phone.value('l/a/t')).to.equal(false);
    });

    it('undoes an edit whose onChange throws or rejects, in a row and outside one', async () => {
      const fail = () => {
        throw new Error('The valve is stuck');
      };
      const { phone } = await show(
        stack(
          list({ items: tracks('a'), key }, (track$) =>
            toggle({ note: 'Loop', value: prop(track$, 'loop'), onChange: async () => fail() }),
          ),
          toggle({ note: 'Valve', value: of(false), onChange: fail }),
        ),
      );
      for (const note of ['Loop', 'Valve']) {
        await phone.click(note);
        await turns();
        expect(phone.value(note), note).to.equal(false);
      }
      expect(phone.errors.map(({ code }) => code)).to.deep.equal([
        'handler-failed',
        'handler-failed',
      ]);
    });

    it('lets a test take a row on the page that shows, and refuses a note that several rows have', async () => {
      const clicked = [];
      const cards = (name, items) =>
        list({ items }, (_, id) =>
          tau.card(
            { title: name + id },
            button({ note: 'Go', onClick: () => clicked.push(name + id) }),
          ),
        );
      const { phone } = await show(
        tau.layout(tau.page('A', cards('a', [1])), tau.page('B', cards('b', [1, 2]))),
      );
      await phone.goTo('B');
      await phone.row(1).click('Go');
      await phone.row('b2').click('Go');
      expect((await rejection(phone.click('Go'))).message).to.include('several rows');
      expect([clicked, phone.rows()]).to.deep.equal([
        ['b1', 'b2'],
        ['1', '2'],
      ]);
    });

    it('undoes it too when that answer comes later, but not while it is awaited', async () => {
      const items$ = new BehaviorSubject(tracks('a'));
      let answer;
      const onChange = () => new Promise((resolve) => (answer = resolve));
      const { phone } = await show(
        list({ id: 'l', items: items$, key }, (track$) =>
          toggle({ id: 't', value: prop(track$, 'loop'), onChange }),
        ),
      );
      await phone.click('l/a/t');
      items$.next([{ id: 'a', title: 'Other', loop: false }]);
      await turns();
      expect(phone.value('l/a/t')).to.equal(true);
      answer();
      await phone.waitFor(() => phone.value('l/a/t') === false);
    });

    it('keeps what is typed while something else in its item changes', async () => {
      const items$ = new BehaviorSubject(tracks('a'));
      const { phone } = await show(
        stack(
          list({ id: 'l', items: items$, key }, (track$) =>
            textInput({ id: 't', value: prop(track$, 'title') }),
          ),
          tau.table({
            id: 'm',
            items: items$,
            key,
            columns: [{ title: '', cell: ({ title }) => textInput({ id: 't', value: title }) }],
          }),
        ),
      );
      const fields = ['l/a/t', 'm/a/t'];
      for (const field of fields) await phone.type(field, 'typed');
      for (const [title, shown] of [
        ['Track a', 'typed'],
        ['New', 'New'],
      ]) {
        items$.next([{ id: 'a', title, loop: true }]);
        await turns();
        expect(fields.map(phone.value)).to.deep.equal([shown, shown]);
      }
    });

    it('loses only the prop whose Subject has been unsubscribed', async () => {
      const [dead$, live$] = [new Subject(), new Subject()];
      dead$.unsubscribe();
      const { phone, codes } = await show(
        list({ items: [1] }, () => row(label(live$), label(dead$), dead$)),
      );
      await phone.close();
      expect([codes(), live$.observed]).to.deep.equal([
        ['binding-failed', 'binding-failed'],
        false,
      ]);
    });

    it("makes its rows a grid's cells", async () => {
      const { phone } = await show(
        tau.grid(
          { columns: 2 },
          label('0'),
          list({ items: [1, 2, 3] }, (_, n) => label(n)),
        ),
      );
      expect(phone.text()).to.equal('0\n1\n2\n3');
      const { root } = phone.packets[0].layout.pages[0];
      if (kind === 'tau') expect(JSON.stringify(root).match(/"kind":"row"/g)).to.have.length(2);
    });
  });

  describe(`a child, on a ${kind} client,`, () => {
    it('may be an array or nothing', async () => {
      const { phone, ui } = await show(
        stack(
          false,
          [label('a'), [null, label({ id: 'b', note: 'b' })]],
          undefined,
          tau.split({}, false, label('c')),
        ),
      );
      expect([phone.text(), ui.note('b').value]).to.deep.equal(['a\nb\nc', 'b']);
    });

    it('may be a stream, which replaces only its own part', async () => {
      const [part$, lines$] = [new Subject(), new Subject()];
      const { phone, codes } = await show(stack(part$, tau.log({ lines: lines$ })));
      lines$.next('kept');
      for (const [part, text] of [
        [label('a'), 'a\nkept'],
        [[of(label('b')), label('c')], 'b\nc\nkept'],
        ['text', 'kept'],
        [label('d'), 'd\nkept'],
        [null, 'kept'],
      ]) {
        part$.next(part);
        await turns();
        expect(phone.text().trim()).to.equal(text);
      }
      expect(codes()).to.deep.equal(['bad-value']);
    });

    it('never lets a tap meant for one emission land on the next', async () => {
      const deleted = [];
      const file$ = new BehaviorSubject('a');
      const part$ = file$.pipe(
        map((file) => button({ id: 'x', note: 'Delete', onClick: () => deleted.push(file) })),
      );
      const { phone } = await show(part$);
      const tap = phone.click('x');
      file$.next('b');
      await tap;
      expect(deleted).to.deep.equal([]);
      await phone.click('x');
      expect(deleted).to.deep.equal(['b']);
    });

    it('shows nothing once its stream has failed, since its controls may be meant to go', async () => {
      const user$ = new BehaviorSubject({ isAdmin: true });
      const { phone } = await show(
        stack(user$.pipe(map(({ isAdmin }) => isAdmin && button('Wipe')))),
      );
      user$.next(null);
      await phone.waitFor(() => phone.text() === '');
    });

    it('keeps what it shows when the same element comes again, or another stream fails', async () => {
      const field = textInput({ id: 't' });
      const part$ = new BehaviorSubject(field);
      const { phone, sent, codes, ui } = await show(
        stack(
          part$,
          throwError(() => new Error('boom')),
        ),
      );
      await phone.type('t', 'typed');
      part$.next(field);
      await turns();
      expect([sent(), phone.value('t'), codes()]).to.deep.equal([[], 'typed', ['binding-failed']]);
      expect(() => ui.value('t')).to.throw(/no element "t"/);
    });
  });

  describe(`onChange, on a ${kind} client,`, () => {
    it("is called for a user's accepted edit, and for nothing else", async () => {
      const [value$, heard] = [new BehaviorSubject(1), []];
      const { phone, ui } = await show(
        tau.numberInput({ id: 'n', value: value$, max: 9, onChange: (n) => heard.push(n) }),
      );
      value$.next(2);
      await turns();
      await phone.type('n', '3');
      await ui.read('n');
      await rejection(phone.set('n', 10));
      expect(heard).to.deep.equal([3]);
    });

    it('is reported if it fails, and the value stays', async () => {
      const { phone, ui, codes } = await show(
        toggle({ id: 't', onChange: () => Promise.reject(new Error('no')) }),
      );
      await phone.click('t');
      expect([ui.value('t').value, codes()]).to.deep.equal([true, ['handler-failed']]);
    });
  });
}

describe('a list of 1,000 rows', () => {
  const all = () => tracks(...Array.from({ length: 1000 }, (_, at) => `track-${at}`));
  const icon = '<svg viewBox="0 0 24 24"><path d="M3 6h18"/></svg>';
  const changes = {
    changing: () => all().with(500, { id: 'track-500', title: 'New', loop: true }),
    inserting: () => all().toSpliced(500, 0, ...tracks('new')),
    removing: () => all().toSpliced(500, 1),
    'moving down': () => [...all().slice(1), all()[0]],
    'moving up': () => [all()[999], ...all().slice(0, 999)],
  };
  for (const [name, change] of Object.entries(changes)) {
    it(`sends under 1 kB for ${name} one, given fresh copies of all`, async () => {
      const items$ = new BehaviorSubject(all());
      const { phone, sent } = await showing(
        list({ id: 'l', items: items$, key }, (track$) =>
          row(
            track$.pipe(map(({ title }) => label({ note: title, lines: 1 }))),
            toggle({ note: 'Loop', value: prop(track$, 'loop') }),
            button({ note: 'Remove', icon }),
          ),
        ),
      );
      items$.next(change());
      await turns();
      expect(JSON.stringify(sent()).length).to.be.within(10, 1000);
      expect(phone.rows('l')).to.deep.equal(items$.value.map(key));
    });
  }
});

describe('a layout that waits to be sent', () => {
  for (const kind of ['browser', 'tau']) {
    it(`is replaced by a newer one on a ${kind} client, unless a packet lies between`, async () => {
      const { connection, sent } = await showing(label('first'), { kind });
      for (const note of ['a', 'b'])
        connection
          .show(label({ id: 'l', note }))
          .note('l')
          .next('x');
      connection.show(label('c'));
      connection.send({ type: 'Heartbeat' });
      for (const note of ['d', 'e']) connection.show(label(note));
      await turns();
      const brief = ({ layout, type }) => layout?.pages[0].root.note ?? type;
      expect(sent().map(brief)).to.deep.equal(['c', 'Heartbeat', 'e']);
    });
  }

  it('is not written into by the one before it, as that one ends', async () => {
    const power$ = new BehaviorSubject(false);
    const { ui, phone, connection } = await showing(
      row(button({ id: 'jog' }), toggle({ id: 'power', value: power$ })),
    );
    await phone.hold('jog');
    ui.held('jog').subscribe((isHeld) => isHeld || (power$.next(true), connection.vibrate()));
    connection.show(toggle({ id: 'power', value: false }));
    await turns();
    expect([power$.value, phone.value('power')]).to.deep.equal([true, false]);
  });

  it('does not fill the backlog, however often it is replaced', async () => {
    const { connection, phone } = await showing(label(''));
    for (let at = 0; at < 40; at++) connection.show(label(`${'x'.repeat(2 ** 20)}${at}`));
    await turns();
    expect([phone.closed, phone.text().slice(-2)]).to.deep.equal([undefined, '39']);
  });
});
