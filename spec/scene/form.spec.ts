import { expect } from 'chai';
import { BehaviorSubject, map, skip, Subject } from 'rxjs';
import { button, form, label, list, numberInput, slider, stack, textInput } from '../../lib';
import { showing } from '../support/phone';
import { collect, rejection, turns } from '../support/wait';

const SETTINGS = { host: 'broker', port: 1883, useTls: false, topics: ['a'] };
const inputs = (fields) =>
  stack(
    textInput({ id: 'host', value: fields.host }),
    numberInput({ id: 'port', value: fields.port, integer: true, max: 65535 }),
  );

for (const kind of ['browser', 'tau']) {
  const show = (content) => showing(content, { kind });

  describe(`a form, on a ${kind} client`, () => {
    it('has an input for each string, number and boolean, and saves the whole object once', async () => {
      const [value$, submitted] = [new BehaviorSubject(SETTINGS), []];
      const emitted = collect(value$.pipe(skip(1)));
      const content = form({
        value: value$,
        submit: 'Apply',
        onSubmit: (value) => submitted.push(value),
      });
      const [{ phone }, other] = [await show(content), await show(content)];
      expect(phone.text()).to.equal('Host\nPort\nUse tls\nRevert\nApply');
      await phone.type('port', '8883');
      await phone.click('Use tls');
      expect([emitted, other.phone.value('port')]).to.deep.equal([[], 1883]);
      await phone.click('Apply');
      const saved = { ...SETTINGS, port: 8883, useTls: true };
      expect([emitted, submitted, other.phone.value('port')]).to.deep.equal([
        [saved],
        [saved],
        8883,
      ]);
    });

    it('does not save the last good number under a field that holds a bad one', async () => {
      const value$ = new BehaviorSubject(SETTINGS);
      const { phone } = await show(form({ value: value$ }, inputs));
      await phone.type('port', '8883');
      const [port, save] = ['port', 'Save'].map((target) => phone.prop(target, 'id'));
      await Promise.all([
        phone.send({ type: 'IntValueInfoAutoUpdate', id: port, value: 88830 }),
        phone.send({ type: 'ButtonClick', id: save }),
      ]);
      await phone.type('port', '88830');
      expect((await rejection(phone.click('Save'))).message).to.match(/"port".*at most 65535/);
      expect(value$.value).to.equal(SETTINGS);
    });

    it('shows messages on their inputs, but not before the user has caused them or tried to save', async () => {
      const submitted = [];
      const validate = ({ name, low, high }) => ({
        name: !name && 'Enter a name',
        high: high < low && 'Below the low',
        other: name === 'x' && 'Not that',
      });
      const value = { name: '', low: 1, high: 5 };
      const { phone } = await show(
        form({ value, validate, onSubmit: (each) => submitted.push(each) }),
      );
      const messages = () => phone.text().match(/Enter a name|Below the low|Not that/g);
      expect(messages()).to.equal(null);
      await phone.type('low', '9');
      expect(messages()).to.deep.equal(['Below the low']);
      if (kind === 'browser') expect(phone.prop('high', 'error')).to.equal('Below the low');
      await phone.click('Save');
      expect(messages()).to.deep.equal(['Enter a name', 'Below the low']);
      await phone.type('name', 'x');
      await phone.type('low', '2');
      await phone.click('Save');
      expect([messages(), submitted]).to.deep.equal([['Not that'], []]);
    });

    it('does not save a field that its own bounds have left behind', async () => {
      const value$ = new BehaviorSubject({ max: 900, target: 800 });
      const { phone } = await show(
        form({ value: value$ }, ({ max, target }) => [
          numberInput({ id: 'max', value: max }),
          numberInput({ id: 'target', value: target, max }),
        ]),
      );
      await phone.type('max', '500');
      await phone.send({ type: 'ButtonClick', id: phone.prop('Save', 'id') });
      expect([value$.value.max, phone.text()]).to.deep.equal([
        900,
        'Must be at most 500\nRevert\nSave',
      ]);
      await phone.type('target', '400');
      await phone.click('Save');
      expect([value$.value, phone.text()]).to.deep.equal([
        { max: 500, target: 400 },
        'Revert\nSave',
      ]);
    });

    it('lets the message on such a field follow its bounds', async () => {
      const max$ = new BehaviorSubject(5);
      const { phone } = await show(
        form({ value: { n: 8 } }, ({ n }) => numberInput({ value: n, max: max$ })),
      );
      await phone.send({ type: 'ButtonClick', id: phone.prop('Save', 'id') });
      expect(phone.text()).to.include('Must be at most 5');
      max$.next(6);
      await phone.waitFor(() => phone.text().includes('Must be at most 6'));
      max$.next(10);
      await phone.waitFor(() => !phone.text().includes('Must'));
    });

    it('waits for a validate that is async, and shows only its answer to the newest draft', async () => {
      const [calls, submitted] = [[], []];
      const validate = ({ host }) =>
        host === 'broker' ? undefined : new Promise((answer) => calls.push(answer));
      const { phone } = await show(
        form({ value: SETTINGS, validate, onSubmit: ({ host }) => submitted.push(host) }, inputs),
      );
      await phone.type('host', 'old');
      await phone.type('host', 'new');
      calls.at(-1)({ host: 'Not found' });
      calls[0]({ host: 'Too late' });
      await phone.waitFor(() => phone.text().includes('Not found'));
      await phone.click('Save');
      const answerSave = calls.at(-1);
      await phone.type('host', 'unchecked');
      expect(submitted).to.deep.equal([]);
      answerSave({});
      await phone.waitFor(() => expect(submitted).to.deep.equal(['new']));
      expect(phone.value('host')).to.equal('unchecked');
    });

    it('takes an Observable from onSubmit as it takes a promise', async () => {
      const writing$ = new Subject();
      const { phone } = await show(form({ value: SETTINGS, onSubmit: () => writing$ }, inputs));
      await phone.click('Save');
      writing$.next('half');
      expect((await rejection(phone.click('Save'))).message).to.match(/busy|disabled/);
      writing$.error(new Error('Disk full'));
      await phone.waitFor(() => phone.text().includes('Disk full'));
    });

    it('saves what JSON cannot hold as the program last had it', async () => {
      const value$ = new BehaviorSubject({ host: 'a', tags: new Set([1]), sizes: [1n] });
      const { phone } = await show(form({ value: value$ }));
      value$.next({ host: 'a', tags: new Set([2]), sizes: [2n] });
      await phone.type('host', 'b');
      await phone.click('Save');
      expect(value$.value).to.deep.equal({ host: 'b', tags: new Set([2]), sizes: [2n] });
    });

    it('tells of a failure to save that comes after it has left', async () => {
      let fail;
      const onSubmit = () => new Promise((_, reject) => (fail = reject));
      const { phone, connection, codes } = await show(form({ value: SETTINGS, onSubmit }));
      await phone.click('Save');
      connection.show(label(''));
      fail(new Error('Disk full'));
      await phone.waitFor(() => expect(codes()).to.deep.equal(['handler-failed']));
      if (kind === 'browser')
        await phone.waitFor(() => expect(phone.toasts).to.deep.equal(['Not saved. Disk full']));
    });

    it('lets untouched fields follow the program, and reverts the others', async () => {
      const value$ = new BehaviorSubject(SETTINGS);
      const { phone } = await show(form({ value: value$ }, inputs));
      await phone.type('host', 'mine');
      value$.next({ ...SETTINGS, host: 'theirs', port: 1 });
      await turns();
      expect([phone.value('host'), phone.value('port')]).to.deep.equal(['mine', 1]);
      await phone.click('Revert');
      expect(phone.value('host')).to.equal('theirs');
    });

    it('is busy while it saves, and keeps the draft with the reason if that fails', async () => {
      const calls = [];
      const onSubmit = () => new Promise((resolve, reject) => calls.push({ resolve, reject }));
      const { phone, codes } = await show(form({ value: SETTINGS, onSubmit }, inputs));
      await phone.type('host', 'mine');
      await phone.click('Save');
      await phone.send({ type: 'ButtonClick', id: phone.prop('Save', 'id') });
      expect((await rejection(phone.click('Save'))).message).to.match(/busy|disabled/);
      expect([calls.length, codes()]).to.deep.equal([1, ['refused-input']]);
      calls[0].reject(new Error('The broker refused'));
      await phone.waitFor(() => phone.text().includes('The broker refused'));
      expect(phone.value('host')).to.equal('mine');
      await phone.click('Save');
      calls[1].resolve();
      await turns();
      await phone.click('Revert');
      expect([phone.text().includes('refused'), phone.value('host')]).to.deep.equal([
        false,
        'mine',
      ]);
    });

    it('shows what the program made of what was saved', async () => {
      const value$ = new BehaviorSubject({ host: 'a' });
      const onSubmit = ({ host }) => value$.next({ host: host.trim() });
      const { phone } = await show(form({ value: value$.asObservable(), onSubmit }));
      await phone.type('host', 'a ');
      await phone.click('Save');
      expect(phone.value('host')).to.equal('a');
    });

    it('waits for a value that comes late, and has fields for keys that it lacks', async () => {
      const [value$, submitted] = [new Subject(), []];
      const { phone, codes } = await show(
        form({ value: value$, onSubmit: (each) => submitted.push(each) }, inputs),
      );
      value$.next('text');
      await turns();
      expect([phone.text(), codes()]).to.deep.equal(['', ['bad-value']]);
      value$.next({ port: 1 });
      await turns();
      await phone.type('host', 'new');
      await phone.click('Save');
      expect(submitted).to.deep.equal([{ port: 1, host: 'new' }]);
      await phone.close();
      expect(value$.observed).to.equal(false);
    });

    it('saves nothing if validate throws, and says so', async () => {
      const value$ = new BehaviorSubject(SETTINGS);
      const { phone, codes } = await show(form({ value: value$, validate: ({ no }) => no.such }));
      await phone.click('Save');
      expect([value$.value === SETTINGS, new Set(codes())]).to.deep.equal([
        true,
        new Set(['handler-failed']),
      ]);
      expect(phone.text()).to.include('could not check');
    });

    it('works in a row, and with parts that follow its fields', async () => {
      const submitted = [];
      const { phone } = await show(
        list({ id: 'l', items: ['a', 'b'] }, (_, id) =>
          form(
            { value: { level: 0, why: '' }, onSubmit: (each) => submitted.push([id, each]) },
            ({ level, why }) => [
              slider({ id: 'level', value: level }),
              level.pipe(map((n) => n > 50 && textInput({ id: 'why', value: why }))),
            ],
          ),
        ),
      );
      await phone.set('l/b/level', 60);
      await phone.type('l/b/why', 'cold');
      await phone.click('l/b/Save');
      expect(submitted).to.deep.equal([['b', { level: 60, why: 'cold' }]]);
    });
  });

  describe(`a dialog, on a ${kind} client`, () => {
    it('resolves with what it is closed with, over a layout that stays live', async () => {
      const { phone, ui, connection } = await show(label({ id: 'l' }));
      const result = connection.dialog({ title: 'Rename' }, (close) =>
        form({ value: { name: 'old' }, onSubmit: ({ name }) => close(name) }),
      );
      ui.note('l').next('changed');
      await turns();
      expect(phone.text()).to.include('Rename');
      await phone.type('name', 'new');
      await phone.click('Save');
      expect([await result, phone.text(), phone.errors]).to.deep.equal(['new', 'changed', []]);
    });

    it('stacks, outlives a new layout, and resolves with undefined if dismissed or cut off', async () => {
      const note$ = new BehaviorSubject('Lower');
      const { phone, connection } = await show(label('first'));
      const results = [label(note$), label('Upper')].map((each) =>
        connection.dialog({}, () => each),
      );
      connection.show(label('second'));
      await turns();
      await phone.dismiss();
      expect([await results[1], phone.text().includes('Lower')]).to.deep.equal([undefined, true]);
      await phone.close();
      expect([await results[0], note$.observed]).to.deep.equal([undefined, false]);
      expect(await connection.dialog({}, () => label(''))).to.equal(undefined);
    });

    it('has ids of its own, and lets a question come over it', async () => {
      const { phone, connection } = await show(button({ id: 'ok', onClick: () => expect.fail() }));
      const result = connection.dialog({}, (close) =>
        button({ id: 'ok', onClick: async () => close(await connection.confirm('Sure?')) }),
      );
      await turns();
      await phone.click('ok');
      await phone.answer(true);
      expect([await result, phone.errors]).to.deep.equal([true, []]);
    });

    it('rejects if it cannot be made, and is never shown if it is closed at once', async () => {
      const { connection, sent, codes } = await show(label(''));
      expect((await rejection(connection.dialog({}, () => 'text'))).code).to.equal('bad-layout');
      const huge = () => Array.from({ length: 10_001 }, () => label(''));
      expect((await rejection(connection.dialog({}, huge))).code).to.equal('limit');
      expect(await connection.dialog({}, (close) => (close(1), label('')))).to.equal(1);
      await turns();
      expect([sent(), codes()]).to.deep.equal([[], ['handler-failed', 'handler-failed']]);
      expect(await connection.dialog({}, () => connection.close())).to.equal(undefined);
    });
  });
}

describe('on a browser', () => {
  it('Enter saves a form', async () => {
    const value$ = new BehaviorSubject(SETTINGS);
    const { phone } = await showing(form({ value: value$ }, inputs));
    await phone.type('host', 'new');
    await phone.enter('host');
    expect(value$.value.host).to.equal('new');
  });

  it('a test cannot use what is under a dialog', async () => {
    const { phone, connection } = await showing(button({ id: 'b' }));
    void connection.dialog({ title: 'Wait' }, () => label(''));
    await turns();
    expect([phone.dialog, (await rejection(phone.click('b'))).message]).to.deep.equal([
      'Wait',
      'A user could not click "b": a dialog is over it.',
    ]);
  });
});
