import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { expectAccessible, openApp } from '../support/browser';
import { until } from '../support/wait';

const says = (page, text) => page.locator('.form-state').getByText(text, { exact: true }).waitFor();
const named = (page, name) => page.getByRole('button', { name, exact: true });
// By keyboard, which what has just appeared takes at once.
const press = (page, name) => named(page, name).press('Enter');
const showing = (content) => (connection) => void connection.show(tau.stack(content));

describe('a form on the page', () => {
  it('says which state it is in, and no message moves Save', async () => {
    let saving;
    const onSubmit = () => new Promise((resolve, reject) => (saving = { resolve, reject }));
    const validate = ({ host }) => ({ host: !host && 'Enter a host' });
    const { page } = await openApp(
      showing(tau.form({ value: { host: 'a', port: 1 }, validate, onSubmit })),
    );
    await says(page, 'No changes');
    const place = await named(page, 'Save').boundingBox();
    async function expectState(text) {
      await says(page, text);
      expect(await named(page, 'Save').boundingBox(), text).to.deep.equal(place);
    }
    await page.getByLabel('Port').fill('x');
    await page.getByText('Enter a number').waitFor();
    await expectState('Unsaved changes');
    await page.getByLabel('Port').fill('2');
    await page.getByLabel('Host').fill('');
    await press(page, 'Save');
    await expectState('Not saved. Check the fields.');
    await page.getByLabel('Host').fill('b');
    await expectState('Unsaved changes');
    await press(page, 'Save');
    await expectState('Saving…');
    const reason = 'The broker refused the connection. '.repeat(6).trim();
    (await until(() => saving)).reject(new Error(reason));
    await expectState(`Not saved. ${reason}`);
    await page.locator('.form-state.whole').waitFor();
    await expectAccessible(page);
    saving = undefined;
    await press(page, 'Save');
    (await until(() => saving)).resolve();
    await expectState('Saved');
    await expectAccessible(page);
  });

  it('has quiet buttons while there is nothing to save, and Save still submits', async () => {
    const submitted = [];
    const onSubmit = (values) => void submitted.push(values);
    const { page } = await openApp(showing(tau.form({ value: { host: 'a' }, onSubmit })));
    const fillOf = (name) =>
      named(page, name).evaluate((each) => getComputedStyle(each).backgroundColor);
    await says(page, 'No changes');
    expect(await fillOf('Save')).to.equal(await fillOf('Revert'));
    await press(page, 'Save');
    await says(page, 'Saved');
    expect(submitted).to.deep.equal([{ host: 'a' }]);
    await page.getByLabel('Host').fill('b');
    await says(page, 'Unsaved changes');
    expect(await fillOf('Save')).not.to.equal(await fillOf('Revert'));
  });

  it('opens a message of several lines over what is below it, and moves no control', async () => {
    const message = 'A host is a name or an address, with no spaces in it. '.repeat(2).trim();
    const validate = ({ host }) => ({ host: host.includes(' ') && message });
    const { page } = await openApp(showing(tau.form({ value: { host: 'a', port: 1 }, validate })));
    await says(page, 'No changes');
    const places = () =>
      Promise.all([named(page, 'Save'), page.getByLabel('Port')].map((each) => each.boundingBox()));
    const before = await places();
    const words = page.getByText(message);
    const isWhole = (wanted) =>
      until(async () =>
        expect(await words.evaluate((each) => each.scrollHeight <= each.clientHeight)).to.equal(
          wanted,
        ),
      );
    await page.getByLabel('Host').fill('a b');
    await isWhole(true);
    expect(await places()).to.deep.equal(before);
    await expectAccessible(page);
    await page.getByLabel('Port').focus();
    await isWhole(false);
    expect(await places()).to.deep.equal(before);
    for (const wanted of [true, false]) {
      await words.tap();
      await isWhole(wanted);
    }
  });

  it('shows null as empty, and saves a 0 that is typed and a field that is cleared', async () => {
    const value$ = new BehaviorSubject({ low: null, high: 5 });
    const { page } = await openApp(
      showing(
        tau.form({ value: value$ }, ({ low, high }) => [
          tau.numberInput({ note: 'Low', value: low }),
          tau.numberInput({ note: 'High', value: high, optional: true }),
        ]),
      ),
    );
    expect(await page.getByLabel('Low').inputValue()).to.equal('');
    await page.getByLabel('Low').fill('0');
    await page.getByLabel('High').fill('');
    await press(page, 'Save');
    await says(page, 'Saved');
    expect(value$.value).to.deep.equal({ low: 0, high: null });
  });

  it('takes text that was too large once max rises, where a bare field waits for Enter', async () => {
    const max = new BehaviorSubject(5);
    const [value$, bare$] = [new BehaviorSubject({ n: 1 }), new BehaviorSubject(1)];
    const { page } = await openApp(
      showing([
        tau.numberInput({ note: 'Bare', value: bare$, max }),
        tau.form({ value: value$ }, ({ n }) => tau.numberInput({ note: 'Draft', value: n, max })),
      ]),
    );
    for (const name of ['Bare', 'Draft']) await page.getByLabel(name).fill('8');
    await page.getByLabel('Draft').blur();
    max.next(6);
    await page.getByText('Must be at most 6').nth(1).waitFor();
    max.next(10);
    await page.getByText('Not sent. Press Enter').waitFor();
    await press(page, 'Save');
    await says(page, 'Saved');
    expect({ saved: value$.value.n, bare: bare$.value }).to.deep.equal({ saved: 8, bare: 1 });
    await page.getByLabel('Bare').press('Enter');
    await until(() => bare$.value === 8);
  });

  it('saves a tick whose option has gone', async () => {
    const value$ = new BehaviorSubject({ zones: ['Pots'] });
    const options = new BehaviorSubject(['Lawn', 'Pots']);
    const { page } = await openApp(
      showing(
        tau.form({ value: value$ }, ({ zones }) =>
          tau.select({ multiple: true, options, value: zones }),
        ),
      ),
    );
    await page.getByLabel('Pots').waitFor();
    options.next(['Lawn', 'Beds']);
    await page.getByLabel('Beds').press('Space');
    await press(page, 'Save');
    await says(page, 'Saved');
    expect(value$.value.zones).to.have.members(['Beds', 'Pots']);
  });

  it('waits for all of the files that were chosen', async () => {
    const [arrived, submitted] = [[], []];
    const onFile = ({ name, stream }) => buffer(stream).then(() => arrived.push(name));
    const onSubmit = () => submitted.push([...arrived]);
    const { page } = await openApp(
      showing(tau.form({ value: {}, onSubmit }, () => tau.fileInput({ multiple: true, onFile }))),
      { network: { delayMs: 60 } },
    );
    const names = ['a', 'b', 'c', 'd'];
    await page
      .locator('[type=file]')
      .setInputFiles(names.map((name) => ({ name, mimeType: 'a/b', buffer: Buffer.from(name) })));
    await press(page, 'Save');
    await says(page, 'Saved');
    expect(submitted).to.deep.equal([names]);
  });
});

describe('a dialog that has been edited', () => {
  async function open(render, options) {
    const { page, server } = await openApp(showing(tau.label('Beneath')), options);
    const [connection] = server.connections;
    const result = connection.dialog({ title: 'Edit' }, render);
    await page.locator('dialog input').first().waitFor();
    return { page, result, server, question: page.getByRole('alertdialog') };
  }
  const nameForm = (onSubmit) => () => tau.form({ value: { name: 'a' }, onSubmit });

  it('asks before Back, Escape or its button discards that', async () => {
    const { page, result, question } = await open(nameForm());
    await page.getByLabel('Name').fill('b');
    await says(page, 'Unsaved changes');
    for (const dismiss of [() => page.goBack(), () => page.keyboard.press('Escape')]) {
      await dismiss();
      await question.getByText('Discard your changes?').waitFor();
      await press(page, 'Keep open');
    }
    expect(await page.getByLabel('Name').inputValue()).to.equal('b');
    await press(page, 'Close');
    await press(page, 'Discard');
    expect(await result).to.equal(undefined);
    await page.locator('dialog').waitFor({ state: 'detached' });
  });

  it('asks too for a field outside a form, and on Android leaves the history alone', async () => {
    const userAgent = 'Mozilla/5.0 (Linux; Android 10; K) Chrome/140.0.0.0 Mobile Safari/537.36';
    const { page, question } = await open(
      () => [tau.textInput({ note: 'Name' }), tau.button('OK')],
      { browser: { userAgent } },
    );
    await page.getByLabel('Name').pressSequentially('b');
    // Escape is the request to close that Back makes there. Neither counts as a tap.
    for (const state of ['attached', 'detached', 'attached']) {
      await page.keyboard.press('Escape');
      await question.waitFor({ state });
    }
    expect(await page.evaluate(() => history.state?.isSpare)).to.equal(undefined);
  });

  it('says that Save has failed, though it was closed meanwhile', async () => {
    let fail;
    const { page, result, question } = await open(
      nameForm(() => new Promise((_, reject) => (fail = reject))),
    );
    await page.getByLabel('Name').fill('b');
    await press(page, 'Save');
    await until(() => fail);
    await says(page, 'Saving…');
    await press(page, 'Close');
    await press(question, 'Close');
    await result;
    fail(new Error('Disk full'));
    await page.getByText('Not saved. Disk full').waitFor();
  });

  it('keeps Save and the state in view, however tall it is', async () => {
    const value = Object.fromEntries(Array.from({ length: 15 }, (_, at) => [`field${at}`, '']));
    const { page } = await open(() => tau.form({ value }));
    for (const part of [named(page, 'Save'), page.locator('.form-state')]) {
      const { y, height } = await part.boundingBox();
      expect(y + height).to.be.below(page.viewportSize().height);
    }
    await page.getByLabel('Field9').focus();
    const field = await page.getByLabel('Field9').boundingBox();
    expect(field.y + field.height).to.be.at.most((await page.locator('.footer').boundingBox()).y);
  });
});

describe('an input without a note', () => {
  it('is named by the text in its row, and in a table also by its column', async () => {
    const name$ = new BehaviorSubject('Porch');
    const { page } = await openApp(
      showing([
        tau.row(tau.label(name$), tau.toggle({ id: 'on' }), tau.slider({ note: 'Level' })),
        tau.table({
          items: ['Lawn'],
          columns: [
            { title: 'Zone', cell: (zone) => zone },
            { title: 'Minutes', cell: () => tau.numberInput() },
          ],
        }),
      ]),
    );
    await page.getByRole('textbox', { name: 'Minutes Lawn' }).waitFor();
    await page.getByRole('slider', { name: 'Level', exact: true }).waitFor();
    name$.next('Garage');
    await page.getByRole('switch', { name: 'Garage' }).waitFor();
  });
});
