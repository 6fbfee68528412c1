import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { button, item, list, menu, stack, table, toggle } from '../../lib';
import { virtualTime } from '../support/clock';
import { showing } from '../support/phone';
import { collect, turns } from '../support/wait';

for (const kind of ['browser', 'tau']) {
  describe(`an item on a ${kind} client`, () => {
    it('keeps a tap on itself apart from one on its controls or in its menu', async () => {
      const [done, detail$] = [[], new BehaviorSubject('Study')];
      const { phone, connection } = await showing(
        item(
          { id: 'lamp', note: 'Desk', detail: detail$, onClick: () => done.push('open') },
          toggle({ id: 'on', onChange: () => done.push('switch') }),
          menu(button({ note: 'Forget', onClick: () => done.push('forget') })),
        ),
        { kind },
      );
      const clicks = collect(connection.buttonClick$);
      detail$.next('Hall');
      for (const target of ['lamp', 'on', 'Forget']) await phone.click(target);
      expect(done).to.deep.equal(['open', 'switch', 'forget']);
      expect(clicks[0]).to.equal('lamp');
      expect(phone.text()).to.include('Desk\nHall');
    });

    it('takes no click while it is disabled, or if it has nothing to do', async () => {
      const { phone, codes } = await showing(
        stack(
          item({ id: 'off', enabled: false, onClick: () => expect.fail() }),
          item({ id: 'plain', enabled: true }),
        ),
        { kind },
      );
      for (const id of ['off', 'plain']) await phone.send({ type: 'ButtonClick', id });
      expect(codes()).to.deep.equal(['refused-input', 'refused-input']);
    });
  });

  describe(`a button that asks first, on a ${kind} client`, () => {
    async function asking(props = {}) {
      const names$ = new BehaviorSubject(['a', 'b']);
      const forgotten = [];
      const rowOf = (_, name) =>
        button({
          id: 'it',
          note: 'Forget',
          confirm: `Forget ${name}?`,
          onClick: () => forgotten.push(name),
          ...props,
        });
      const shown = await showing(list({ id: 'all', items: names$ }, rowOf), { kind });
      const question = () =>
        kind === 'tau' ? /Forget \w\?/.exec(shown.phone.text())?.[0] : shown.phone.question;
      return { ...shown, names$, forgotten, question };
    }

    it('counts only after a yes, for every listener', async () => {
      const { phone, connection, forgotten, question } = await asking({ exclusive: true });
      const clicks = collect(connection.buttonClick$);
      await phone.click('all/b/it');
      expect(question()).to.equal('Forget b?');
      await phone.answer(false);
      expect({ forgotten, clicks }).to.deep.equal({ forgotten: [], clicks: [] });
      await phone.click('all/b/it');
      await phone.answer(true);
      expect({ forgotten, clicks }).to.deep.equal({ forgotten: ['b'], clicks: ['all/b/it'] });
    });

    it('asks once for two clicks, and a second click is no answer', async () => {
      const { phone, connection, forgotten, question } = await asking();
      const packets = collect(connection);
      await phone.click('all/a/it');
      await phone.send(packets.find(({ type }) => type === 'ButtonClick'));
      expect(forgotten).to.deep.equal([]);
      await phone.answer(true);
      expect(forgotten).to.deep.equal(['a']);
      expect(question()).to.equal(undefined);
    });

    for (const how of ['removed', 'disabled'])
      it(`takes its question back when it is ${how}`, async () => {
        const enabled = new BehaviorSubject(true);
        const { phone, names$, forgotten, question, codes } = await asking({ enabled });
        await phone.click('all/a/it');
        if (how === 'removed') names$.next(['b']);
        else enabled.next(false);
        await turns();
        expect(question()).to.equal(undefined);
        enabled.next(true);
        await phone.send(
          kind === 'tau'
            ? { type: 'ButtonClick', id: '#question-1/yes' }
            : { type: 'Answer', id: '#question-1', yes: true },
        );
        expect(forgotten).to.deep.equal([]);
        expect(codes()).to.deep.equal(['refused-input']);
      });

    it('does nothing if the connection ends first, and asks nothing without a question', async () => {
      const confirm = new BehaviorSubject(undefined);
      const { phone, forgotten } = await asking({ confirm });
      await phone.click('all/a/it');
      confirm.next('Sure?');
      await turns();
      await phone.click('all/b/it');
      await phone.close();
      expect(forgotten).to.deep.equal(['a']);
    });
  });
}

describe('onHold', () => {
  async function holding(options?) {
    const [names$, holds] = [new BehaviorSubject(['x', 'y']), []];
    const rowOf = (_, name) =>
      button({ id: 'jog', note: name, onHold: (isHeld) => holds.push(`${name} ${isHeld}`) });
    return {
      ...(await showing(list({ id: 'axes', items: names$ }, rowOf), options)),
      names$,
      holds,
    };
  }

  it('hears each press and release in a row, and lets go when the row leaves', async () => {
    const { phone, names$, holds } = await holding();
    await phone.hold('axes/x/jog');
    await phone.release('axes/x/jog');
    await phone.hold('axes/y/jog');
    names$.next(['x']);
    await phone.close();
    expect(holds).to.deep.equal(['x true', 'x false', 'y true', 'y false']);
  });

  it('lets go when the phone falls silent', async () => {
    const clock = virtualTime();
    const { phone, holds } = await holding();
    await phone.send({ type: 'Hold', id: phone.prop('axes/x/jog', 'id'), phase: 'down' });
    clock.tick(1000);
    expect(holds).to.deep.equal(['x true', 'x false']);
  });

  it("takes a TAU client's click for a brief hold", async () => {
    const { phone, holds } = await holding({ kind: 'tau' });
    await phone.click('axes/y/jog');
    expect(holds).to.deep.equal(['y true', 'y false']);
  });

  it("goes on through a change of its table's row", async () => {
    const [items, holds] = [new BehaviorSubject([{ id: 'x', at: 0 }]), []];
    const cell = () => button({ note: 'Jog', onHold: (isHeld) => holds.push(isHeld) });
    const { phone } = await showing(table({ items, key: ({ id }) => id, columns: [{ cell }] }));
    await phone.hold('Jog');
    items.next([{ id: 'x', at: 1 }]);
    expect(holds).to.deep.equal([true]);
    await phone.release('Jog');
    expect(holds).to.deep.equal([true, false]);
  });

  it('is refused beside what it cannot work with', () => {
    const onHold = () => {};
    expect(() => button({ confirm: 'Sure?', onHold })).to.throw(
      'confirm cannot be used with onHold',
    );
    expect(() => button({ href: 'http://kiln.test', onHold })).to.throw('cannot be used with href');
  });
});
