// What a user of RxJS writes without thinking.
import { expect } from 'chai';
import { BehaviorSubject, defer, of, Subject, throwError } from 'rxjs';
import * as rxjs6 from 'rxjs6';
import { button, fileInput, label, list, stack, textInput, toggle } from '../../lib';
import { connect } from '../../lib/testing';
import { cleanUp } from '../support/hooks';
import { collect, until } from '../support/wait';

async function phoneOf(content) {
  let ui;
  const phone = await connect((connection) => void (ui = connection.show(content)));
  cleanUp(() => phone.close());
  return { phone, ui, codes: () => phone.errors.map(({ code }) => code) };
}

describe('an Observable that a handler returns', () => {
  it('is subscribed to once, in every handler', async () => {
    const ran = [];
    const work = (name) => () => defer(() => of(ran.push(name)));
    const { phone } = await phoneOf(
      stack(
        button({ id: 'b', onClick: work('onClick') }),
        button({ id: 'a', onClick: async () => work('async')() }),
        toggle({ id: 't', onChange: work('onChange') }),
        textInput({ id: 'f', onSubmit: work('onSubmit') }),
        fileInput({ id: 'u', onFile: (file) => (file.stream.resume(), work('onFile')()) }),
      ),
    );
    for (const id of ['b', 'a', 't']) await phone.click(id);
    await phone.enter('f');
    await phone.upload('u', { name: 'a.txt', content: 'a' });
    expect(ran).to.deep.equal(['onClick', 'async', 'onChange', 'onSubmit', 'onFile']);
  });

  it('keeps an exclusive button busy until it completes, and is reported if it fails', async () => {
    let work$ = new Subject();
    const onClick = () => work$.asObservable();
    const { phone, codes } = await phoneOf(button({ id: 'b', exclusive: true, onClick }));
    await phone.click('b');
    work$.next('a step');
    expect(phone.prop('b', 'busy')).to.equal(true);
    work$.complete();
    await until(() => !phone.prop('b', 'busy'));
    work$ = new Subject();
    await phone.click('b');
    work$.error(new Error('no'));
    await until(() => !phone.prop('b', 'busy'));
    expect(codes()).to.deep.equal(['handler-failed']);
  });

  it('is not waited for if it is a Subject', async () => {
    const onClick = () => new BehaviorSubject(1);
    const { phone } = await phoneOf(button({ id: 'b', exclusive: true, onClick }));
    await phone.click('b');
    expect(phone.prop('b', 'busy')).to.equal(false);
  });
});

describe('a subject of the view', () => {
  it('outlasts a feeder that completes or fails, and completes with its layout', async () => {
    const { phone, ui, codes } = await phoneOf(label({ id: 'l' }));
    const notes = collect(ui.note('l'));
    of('a').subscribe(ui.note('l'));
    throwError(() => new Error('no')).subscribe(ui.note('l'));
    ui.note('l').next('b');
    await until(() => phone.note('l') === 'b');
    expect(codes()).to.deep.equal(['binding-failed']);
    await phone.close();
    expect(notes).to.deep.equal(['', 'a', 'b']);
    expect(notes.done).to.equal(true);
  });
});

describe('a BehaviorSubject that has completed', () => {
  it('shows its value as a prop, as items and as a part', async () => {
    const [note, items, part] = ['note', ['item'], label('part')].map((value) => {
      const subject = new BehaviorSubject(value);
      subject.complete();
      return subject;
    });
    const { phone } = await phoneOf(stack(label(note), list({ items }, rowOf), part));
    expect(phone.text()).to.equal('note\nitem\npart');
  });
});

const rowOf = (item$) => label(item$);

describe('the streams of RxJS 6', () => {
  it('work as props, as items and as parts', async () => {
    const [note, value] = [new rxjs6.Subject(), new rxjs6.BehaviorSubject('a')];
    const items = new rxjs6.BehaviorSubject(['first']);
    const { phone, codes } = await phoneOf(
      stack(
        label({ id: 'l', note }),
        textInput({ id: 't', value }),
        list({ items }, rowOf),
        rxjs6.of(label('part')),
      ),
    );
    for (const text of ['one', 'two']) {
      note.next(text);
      await until(() => phone.note('l') === text);
    }
    items.next(['second']);
    await phone.type('t', 'b');
    expect(value.value).to.equal('b');
    expect(phone.text()).to.contain('second\npart');
    expect(codes()).to.deep.equal([]);
  });
});

describe('an async generator', () => {
  async function* lines() {
    yield 'a';
  }
  const uses = {
    'a note': () => label(lines()),
    'a prop': () => label({ note: lines() }),
    "a button's note": () => button(lines()),
    'a first child': () => stack(lines()),
    'a later child': () => stack(label('a'), lines()),
    items: () => list({ items: lines() }, rowOf),
  };
  for (const [name, use] of Object.entries(uses))
    it(`is refused by name as ${name}`, () => expect(use).to.throw(/an async iterable/));
});
