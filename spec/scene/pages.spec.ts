import { expect } from 'chai';
import { BehaviorSubject, map, Observable, Subject } from 'rxjs';
import { button, item, label, layout, list, page, stack, textInput } from '../../lib';
import { phoneFor, showing } from '../support/phone';
import { start } from '../support/server';
import { browserClient } from '../support/clients';
import { collect, turns, until } from '../support/wait';

/** Lamps a and b, each with a detail page. `live` has the keys whose pages are subscribed. */
function lamps(props = {}) {
  const [names$, live] = [new BehaviorSubject(['a', 'b']), []];
  const watch = (key) =>
    new Observable((subscriber) => {
      live.push(key);
      subscriber.next(`Lamp ${key}`);
      return () => live.splice(live.indexOf(key), 1);
    });
  const details = (key) => {
    if (key === 'broken') throw new Error('no such bus');
    const forget = button({ id: 'forget', confirm: 'Sure?', goTo: 'all' });
    return (
      names$.value.includes(key) && stack(label(watch(key)), textInput({ id: 'name' }), forget)
    );
  };
  const panel = layout(
    props,
    page({ id: 'lamp', title: (key) => `Title ${key}` }, details),
    page(
      'all',
      list({ id: 'lamps', items: names$ }, (_, name) =>
        item({ id: 'open', note: name, goTo: ['lamp', name] }),
      ),
    ),
  );
  return { panel, names$, live };
}

for (const kind of ['browser', 'tau'])
  describe(`pages on a ${kind} client`, () => {
    it('makes a detail page when the user comes, and ends it when they leave', async () => {
      const { panel, live } = lamps();
      const { phone, ui, connection } = await showing(panel, { kind });
      const edits = collect(connection.valueUpdate$);
      expect({ page: phone.page, live }).to.deep.equal({ page: 'all', live: [] });
      await phone.click('lamps/b/open');
      expect({ page: ui.page.value, live }).to.deep.equal({ page: 'lamp', live: ['b'] });
      expect(phone.text()).to.include('Title b\nLamp b');
      await phone.type('lamp/b/name', 'Desk');
      expect(edits.map(({ id }) => id)).to.deep.equal(['lamp/b/name']);
      await phone.goTo('all');
      expect(live).to.deep.equal([]);
      expect(phone.errors).to.deep.equal([]);
    });

    it('goes where the program says, also from one key to another, and stays through a new layout', async () => {
      const { panel, live } = lamps();
      const { phone, ui, connection } = await showing(panel, { kind });
      for (const key of ['a', 'b']) {
        ui.go('lamp', key);
        await phone.waitFor(() => expect(phone.text()).to.include(`Lamp ${key}`));
        await turns();
        expect(live).to.deep.equal([key]);
      }
      connection.show(panel);
      await turns();
      expect(phone.text()).to.include('Lamp b');
      await phone.close();
      expect(live).to.deep.equal([]);
    });

    it('follows the goTo of a button that asks only after a yes', async () => {
      const { phone, ui } = await showing(lamps().panel, { kind });
      await phone.click('lamps/a/open');
      await phone.click('lamp/a/forget');
      await phone.answer(false);
      expect(ui.page.value).to.equal('lamp');
      await phone.click('lamp/a/forget');
      await phone.answer(true);
      expect(phone.page).to.equal('all');
    });

    it('says that a page is gone, and loses only that page to a function that throws', async () => {
      const { phone, ui, codes } = await showing(lamps().panel, { kind });
      const textAt = async (key) => (ui.go('lamp', key), await turns(6), phone.text());
      expect(await textAt('z')).to.include('This is no longer here');
      expect(await textAt('broken')).to.include('could not be shown');
      expect(await textAt('a')).to.include('Lamp a');
      expect(codes()).to.deep.equal(['handler-failed']);
      expect(phone.errors[0].message).to.equal(
        'Making the page "lamp" for "broken" failed: no such bus',
      );
    });

    it('has the header and footer on every page, and their ids in the view', async () => {
      const bars = {
        header: label({ id: 'state', note: 'Idle' }),
        footer: button({ id: 'off', note: 'All off' }),
      };
      const { phone, ui } = await showing(lamps(bars).panel, { kind });
      const clicks = collect(ui.clicks('off'));
      await phone.click('off');
      await phone.click('lamps/a/open');
      ui.note('state').next('Busy');
      await phone.click('off');
      expect(phone.text()).to.match(/Busy[^]*Lamp a[^]*All off/);
      await phone.goTo('all');
      await phone.click('off');
      expect(clicks).to.have.length(3);
    });

    it('follows a bound title', async () => {
      const title = new BehaviorSubject('Inbox (1)');
      const { phone } = await showing(
        layout({ tabs: true }, page({ id: 'inbox', title }, label({ id: 'inbox' }))),
        { kind },
      );
      title.next('Inbox (2)');
      await phone.waitFor(() => expect(phone.text()).to.include('Inbox (2)'));
    });
  });

describe('a detail page', () => {
  const withDetail = (render) => showing(layout(page('home', label('Home')), page('it', render)));

  it('gets its key as text, and not at all if it is too long', async () => {
    const keys = [];
    const server = await start((connection) =>
      connection.show(
        layout(
          page('home', label('')),
          page('it', (key) => void keys.push(key)),
        ),
      ),
    );
    const client = await browserClient(server.port);
    const good = ['__proto__', '7', '../<b>\n', 'x'.repeat(1024)];
    for (const key of ['x'.repeat(1025), 7, { a: 1 }, ...good])
      client.send({ type: 'LayoutSheetSwitched', id: 'it', key });
    await until(() => keys.length === good.length);
    expect(keys).to.deep.equal(good);
    expect(server.codes()).to.deep.equal(['bad-packet', 'bad-packet', 'bad-packet']);
  });

  it("takes no input that was meant for another key's page", async () => {
    const removed = [];
    const { phone, codes } = await withDetail((key) =>
      button({ id: 'remove', onClick: () => removed.push(key) }),
    );
    await phone.goTo('it', 1);
    const id = phone.prop('remove', 'id');
    await phone.goTo('it', 2);
    await phone.send({ type: 'ButtonClick', id });
    expect({ removed, codes: codes() }).to.deep.equal({ removed: [], codes: ['refused-input'] });
  });

  it('may be a stream, which says when its thing has gone or failed', async () => {
    const exists$ = new Subject();
    const { phone, codes } = await withDetail(() =>
      exists$.pipe(map((exists) => exists && label('Here'))),
    );
    await phone.goTo('it', 'a');
    const textAfter = async (run) => (run(), await turns(), phone.text());
    expect(phone.text()).to.equal('');
    expect(await textAfter(() => exists$.next(true))).to.equal('Here');
    expect(await textAfter(() => exists$.next(false))).to.equal('This is no longer here');
    expect(await textAfter(() => exists$.error(new Error('lost')))).to.include(
      'could not be shown',
    );
    expect(codes()).to.deep.equal(['handler-failed']);
  });

  it('may be async, and a late answer does not show under another key', async () => {
    const answers = {};
    const { phone } = await withDetail((key) => new Promise((resolve) => (answers[key] = resolve)));
    await phone.goTo('it', 'slow');
    await phone.goTo('it', 'quick');
    answers.quick(label('Quick'));
    answers.slow(label('Slow'));
    await turns();
    expect(phone.text()).to.equal('Quick');
  });

  it('may send the user elsewhere while it is made', async () => {
    const note$ = new Subject();
    const { phone, ui } = await withDetail((key) =>
      key === 'old' ? (ui.go('it', 'new'), label(note$)) : label(key),
    );
    await phone.goTo('it', 'old');
    expect(phone.text()).to.equal('new');
    expect(note$.observed).to.equal(false);
  });

  it('is not made for a guest whose layout lacks it', async () => {
    const { panel, live } = lamps();
    const guest = await phoneFor(
      (connection) => connection.show(connection.role === 'owner' ? panel : label('Welcome')),
      { role: 'guest' },
    );
    await guest.send({ type: 'LayoutSheetSwitched', id: 'lamp', key: 'a' });
    expect(live).to.deep.equal([]);
    expect(JSON.stringify(guest.packets)).not.to.match(/lamp/i);
  });

  it('names what is wrong with it', async () => {
    const [home, detail] = [page('home', label('')), page('it', () => false)];
    expect(() => layout(detail)).to.throw('there must be a page that needs no key');
    expect(() => layout({ start: 'it' }, home, detail)).to.throw('which needs a key');
    expect(() => layout({ footer: 'Hello' }, home)).to.throw('its footer must be an element');
    expect(() => layout(page('a', item({ goTo: ['b', 1] })))).to.throw('goTo names the page "b"');
    for (const goTo of [['it'], ['it', undefined], ['it', 'x'.repeat(1025)]])
      expect(() => button({ goTo })).to.throw('its goTo must be');
    const { ui } = await showing(layout(home, detail));
    expect(() => ui.go('other')).to.throw('no page "other"');
    expect(() => ui.go('it', {})).to.throw("A page's key must be");
  });
});

describe('a page with constant props', () => {
  it('is sent with no node of its own', async () => {
    const { phone } = await showing(
      layout(page({ id: 'a', title: 'A', height: 900 }, button('Go'))),
    );
    const root = { kind: 'button', id: '#1', note: 'Go', enabled: true };
    expect(phone.packets[0].layout.pages).to.deep.equal([
      { id: 'a', title: 'A', height: 900, root },
    ]);
  });
});
