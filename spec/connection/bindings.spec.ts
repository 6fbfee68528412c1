import { expect } from 'chai';
import { BehaviorSubject, map, Observable, Subject, throwError } from 'rxjs';
import { button, checkbox, column, label, layout, numberInput, page, textInput } from '../../lib';
import { showing } from '../support/phone';
import { collect, rejection, turns } from '../support/wait';

for (const kind of ['browser', 'tau']) {
  describe(`bindings, on a ${kind} client`, () => {
    const show = (content) => showing(content, { kind });
    const brief = (packets) =>
      packets.map(({ type, id, note, value }) => [type, id, note ?? value]);

    it('put what is known into the layout itself, in one packet', async () => {
      const target$ = new BehaviorSubject(900);
      const { phone } = await show(
        column(
          label({ id: 'l', note: target$.pipe(map((t) => `${t} °C`)) }),
          numberInput({ id: 'n', value: target$ }),
          button({ id: 'b', enabled: target$.pipe(map((t) => t < 0)) }),
        ),
      );
      expect(phone.packets.map(({ type }) => type)).to.deep.equal(['LayoutUpdate']);
      expect([phone.note('l'), phone.value('n'), phone.enabled('b')]).to.deep.equal([
        '900 °C',
        900,
        false,
      ]);
    });

    it('are real BehaviorSubjects, and a two-way one is the very subject given', async () => {
      const text$ = new BehaviorSubject('a');
      const { ui, phone, sent } = await show(
        column(
          textInput({ id: 't', value: text$ }),
          button({ id: 'b', note: 'x' }),
          numberInput({ id: 'i', integer: true }),
          numberInput({ id: 'f' }),
          checkbox({ id: 'c' }),
        ),
      );
      expect(ui.value('t')).to.equal(text$);
      for (const subject of [ui.note('b'), ui.enabled('b'), ui.value('i'), ui.page])
        expect(subject).to.be.instanceOf(BehaviorSubject);
      ui.note('b').next('two\nlines');
      ui.enabled('b').next(false);
      ui.value('i').next(-7);
      ui.value('f').next(0.1 + 0.2);
      ui.value('c').next(true);
      await turns();
      expect(sent().map(({ type }) => type)).to.deep.equal([
        'SetNote',
        'SetEnabled',
        'SetIntValue',
        'SetFloatPointValue',
        'SetBoolValue',
      ]);
      expect([phone.note('b'), phone.value('f')]).to.deep.equal(['two\nlines', 0.1 + 0.2]);
    });

    it('send an edit to the other clients, and not back', async () => {
      const field = textInput({ id: 't', value: new BehaviorSubject('') });
      const [a, b] = [await show(field), await show(field)];
      const updates = collect(a.connection.valueUpdate$);
      await a.phone.type('t', 'hi');
      expect(updates).to.deep.equal([{ id: 't', value: 'hi', automatic: true }]);
      expect([a.sent(), b.phone.value('t')]).to.deep.equal([[], 'hi']);
    });

    for (const when of ['before', 'after']) {
      it(`end every client on a value clamped by a subscriber from ${when} the layout`, async () => {
        const n$ = new BehaviorSubject(1);
        const clamp = () => n$.subscribe((n) => n > 10 && n$.next(10));
        if (when === 'before') clamp();
        const content = column(
          numberInput({ id: 'n', value: n$ }),
          label({ id: 'l', note: n$.pipe(map(String)) }),
        );
        const clients = [await show(content), await show(content)];
        if (when === 'after') clamp();
        for (const typed of ['99', '50']) {
          await clients[0].phone.type('n', typed);
          for (const { phone } of clients)
            expect([phone.value('n'), phone.note('l')]).to.deep.equal([10, '10']);
        }
      });
    }

    it('leave out an unchanged value, except for an input that does not notify', async () => {
      const { ui, phone, sent } = await show(
        column(
          textInput({ id: 'loud', value: 'x' }),
          textInput({ id: 'quiet', value: 'x', notify: false }),
        ),
      );
      await phone.type('quiet', 'draft');
      expect(ui.value('quiet').value).to.equal('x');
      ui.value('loud').next('x');
      ui.value('quiet').next('x');
      await turns();
      expect(brief(sent())).to.deep.equal([['SetTextValue', 'quiet', 'x']]);
      expect(phone.value('quiet')).to.equal('x');
    });

    it('merge updates, but never across another packet', async () => {
      const { ui, connection, sent } = await show(
        column(label({ id: 'l' }), textInput({ id: 't' })),
      );
      for (const note of ['1', '2', '3']) ui.note('l').next(note);
      connection.send({ type: 'Heartbeat' });
      for (const note of ['4', '5']) ui.note('l').next(note);
      await turns();
      expect(sent().map(({ note, type }) => note ?? type)).to.deep.equal(['3', 'Heartbeat', '5']);
    });

    it('read what was set before, and are not undone by the answer', async () => {
      const { ui, phone } = await show(textInput({ id: 't', notify: false }));
      ui.value('t').next('first');
      const answer = ui.read('t');
      ui.value('t').next('second');
      expect(await answer).to.equal('first');
      await turns();
      expect([ui.value('t').value, phone.value('t')]).to.deep.equal(['second', 'second']);
    });

    it('do not put the answer to a read into the next layout', async () => {
      const { ui, phone, connection } = await show(textInput({ id: 't', value: 'first record' }));
      const next$ = new BehaviorSubject('second record');
      const answer = ui.read('t');
      connection.show(textInput({ id: 't', value: next$ }));
      expect([await answer, next$.value, phone.value('t')]).to.deep.equal([
        'first record',
        'second record',
        'second record',
      ]);
    });

    it('keep state ahead of a packet that a subscriber of outbound sends', async () => {
      const { ui, connection } = await show(column(label({ id: 'l' }), textInput({ id: 't' })));
      let answer;
      connection.outbound.subscribe(({ type }) => type === 'SetNote' && (answer = ui.read('t')));
      ui.note('l').next('x');
      ui.value('t').next('set');
      await turns();
      expect(await answer).to.equal('set');
    });

    it("do not take the echo of the last layout's switch for the user's", async () => {
      const pages = (start) =>
        layout({ start }, ...['a', 'b', 'c'].map((id) => page(id, label(id))));
      const { ui, phone, connection } = await show(pages('a'));
      ui.page.next('b');
      connection.send({ type: 'Heartbeat' });
      const next = connection.show(pages('c'));
      await turns();
      expect([next.page.value, phone.page]).to.deep.equal(['c', 'c']);
    });

    it("learn a quiet input from a read or a button's reports, before the click", async () => {
      const { ui, phone, connection } = await show(
        column(textInput({ id: 't', notify: false }), button({ id: 'b', reports: ['t'] })),
      );
      const updates = collect(connection.valueUpdate$);
      const atClick = collect(ui.clicks('b').pipe(map(() => ui.value('t').value)));
      await phone.type('t', 'one');
      expect(await ui.read('t')).to.equal('one');
      await phone.type('t', 'two');
      await phone.click('b');
      expect(atClick).to.deep.equal(['two']);
      expect(updates.map(({ automatic }) => automatic)).to.deep.equal([false, true]);
    });

    it('switch pages from either side', async () => {
      const { ui, phone, connection, sent } = await show(
        layout(page('a', button({ id: 'go', goTo: 'b' })), page('b', label('B'))),
      );
      const [switches, pages] = [collect(connection.pageSwitch$), collect(ui.page)];
      await phone.click('go');
      expect(sent()).to.deep.equal([]);
      ui.page.next('a');
      await phone.waitFor(() => switches.length === 2);
      expect([switches, pages, phone.page]).to.deep.equal([['b', 'a'], ['a', 'b', 'a'], 'a']);
    });

    it('end when the layout is replaced, and leave the user on their page', async () => {
      const note$ = new BehaviorSubject('');
      const pages = (note) =>
        layout(page('a', button({ id: 'go', goTo: 'b' })), page('b', label({ id: 'l', note })));
      const { ui, phone, connection } = await show(pages(note$));
      const streams = [ui.clicks('go'), ui.note('l'), ui.page, ui.held('go')].map(collect);
      await phone.click('go');
      connection.show(pages('new'));
      ui.note('l').next('stale');
      await turns();
      expect(streams.map(({ done }) => done)).to.deep.equal([true, true, true, true]);
      expect([note$.observed, note$.isStopped, phone.page, phone.note('l')]).to.deep.equal([
        false,
        false,
        'b',
        'new',
      ]);
    });

    it('report a stream that errors or emits nonsense, and go on', async () => {
      const n$ = new Subject();
      const { phone, codes } = await show(
        column(
          label({ id: 'l', note: throwError(() => new Error('boom')) }),
          numberInput({ id: 'n', value: n$ }),
        ),
      );
      n$.next(NaN);
      n$.next(4);
      await turns();
      expect(codes()).to.deep.equal(['binding-failed', 'bad-value']);
      expect(phone.errors[0].message).to.match(/note of the label "l".*boom/);
      expect([phone.value('n'), phone.closed]).to.deep.equal([4, undefined]);
    });

    it("leave nothing subscribed after the end, and do not complete the user's subject", async () => {
      const value$ = new BehaviorSubject('');
      let isTornDown = false;
      const { phone, ui } = await show(
        column(
          textInput({ id: 't', value: value$ }),
          label(new Observable(() => () => (isTornDown = true))),
        ),
      );
      const reading = rejection(ui.read('t'));
      await phone.close();
      expect([value$.observed, value$.isStopped, isTornDown]).to.deep.equal([false, false, true]);
      expect((await reading).code).to.equal('closed');
    });

    it('name an id that the layout lacks', async () => {
      const { ui } = await show(label({ id: 'l' }));
      expect(() => ui.note('nope')).to.throw(/no element "nope"/);
      expect(() => ui.clicks('l')).to.throw(/label "l" has no clicks/);
    });
  });
}
