// What a user has entered and not saved, when its connection, its page or its program goes.
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { form, layout, list, numberInput, page as pageOf, stack, textInput } from '../../lib';
import { control, expectAccessible, offline, online, openApp, openPage } from '../support/browser';
import { INSECURE_HOST } from '../support/chromium';
import { cleanUp } from '../support/hooks';
import { start } from '../support/server';
import { collect, until } from '../support/wait';

const showing = (content) => (connection) => connection.show(content);
const kept = (page) => page.locator('[data-draft]');
const valuesOf = (page) =>
  page.locator('.field input').evaluateAll((all) => all.map(({ value }) => value));

/** Stays away past `resumeMs`, which must be short, while `meanwhile` happens. */
async function outstay({ page, proxy, server }, meanwhile) {
  const closed = collect(server.connections.at(-1).closed$);
  proxy.isDown = true;
  proxy.cut();
  await offline(page);
  await until(() => closed.done);
  meanwhile();
  proxy.isDown = false;
  await online(page);
}

/** Puts another server in the first one's place, and gives the values that reach it. */
async function restart({ proxy, server }, content) {
  const next = await start(showing(content), { allowedHosts: [INSECURE_HOST] });
  const actions = collect(next.action$);
  proxy.targets = [next.port];
  await server.close();
  await until(() => next.connections.length > 0);
  return actions;
}

describe('typed text, on a new connection,', () => {
  it('returns to its own row as a draft, and is sent only by the user', async () => {
    const [items, changes] = [new BehaviorSubject(['A', 'B', 'C']), []];
    const panel = list({ items }, (_, key) =>
      textInput({ id: 'name', note: key, onChange: (text) => changes.push(`${key} ${text}`) }),
    );
    const app = await openApp(showing(panel), { resumeMs: 1 });
    const { page } = app;
    app.proxy.stall();
    await page.getByRole('textbox', { name: 'B' }).fill('fern');
    await outstay(app, () => items.next(['B', 'C']));
    await kept(page).waitFor();
    expect(await valuesOf(page)).to.deep.equal(['fern', '']);
    expect(changes).to.deep.equal([]);
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Send' }).click();
    await until(() => expect(changes).to.deep.equal(['B fern']));
    await kept(page).waitFor({ state: 'detached' });
  });

  it('does not replace what another phone has set since, and can be discarded', async () => {
    const value = new BehaviorSubject('');
    const app = await openApp(showing(textInput({ id: 't', value })), { resumeMs: 1 });
    await control(app.page, 't').fill('old');
    await until(() => value.value === 'old');
    await outstay(app, () => value.next('newer'));
    await app.page.getByRole('button', { name: 'Discard' }).click();
    expect(await valuesOf(app.page)).to.deep.equal(['newer']);
    expect(value.value).to.equal('newer');
  });

  it('is not called lost while the program shows it', async () => {
    const [value, own] = [new BehaviorSubject(''), textInput({ note: 'Own', notify: false })];
    const app = await openApp(showing(stack(own, textInput({ note: 'Shared', value }))), {
      resumeMs: 1,
    });
    await app.page.getByLabel('Own').fill('gone');
    await app.page.getByLabel('Shared').fill('there');
    await until(() => value.value === 'there');
    await outstay(app, () => {});
    await until(async () =>
      expect(await app.page.locator('.lost p').allTextContents()).to.deep.equal(['Own: gone']),
    );
  });

  it('goes into no field that has no id, and the user is shown it', async () => {
    const app = await openApp(showing(stack(textInput({ note: 'Host' }))));
    await app.page.getByLabel('Host').fill('nas.local');
    const actions = await restart(
      app,
      stack(textInput({ note: 'New' }), textInput({ note: 'Host' })),
    );
    await app.page.getByText('Host: nas.local').waitFor();
    await app.page.keyboard.type('x');
    expect(await valuesOf(app.page)).to.deep.equal(['', '']);
    expect(actions).to.deep.equal([]);
    await expectAccessible(app.page);
  });

  it('goes into no other program of the same name, and a password is not shown', async () => {
    const app = await openApp(showing(textInput({ id: 't', note: 'PIN', password: true })));
    await control(app.page, 't').fill('secret');
    const { argv } = process;
    cleanUp(() => void (process.argv = argv));
    process.argv = [argv[0], 'another.js'];
    const actions = await restart(app, textInput({ id: 't', note: 'PIN', password: true }));
    await app.page.getByText('This could not be kept').waitFor();
    expect(await app.page.locator('.lost p').textContent()).to.equal('PIN');
    expect(await valuesOf(app.page)).to.deep.equal(['']);
    expect(actions).to.deep.equal([]);
  });

  it('stays with the key of its detail page', async () => {
    const lamps = layout(
      pageOf('main', textInput({ id: 'name' })),
      pageOf({ id: 'lamp' }, () => textInput({ id: 'name', note: 'Lamp' })),
    );
    const app = await openApp(showing(lamps));
    await app.page.evaluate(() => (location.hash = '#/lamp/7'));
    await app.page.getByLabel('Lamp').fill('Desk');
    await restart(app, lamps);
    await kept(app.page).waitFor();
    expect(await valuesOf(app.page)).to.deep.equal(['', 'Desk']);
  });
});

describe("a form's draft", () => {
  const SAVED = { host: 'old', port: 80, secure: false, password: '' };

  async function openForm(options?) {
    const value = new BehaviorSubject(SAVED);
    const app = await openApp(showing(form({ value })), options);
    await app.page.getByLabel('Host').waitFor();
    return {
      ...app,
      value,
      save: () => app.page.getByRole('button', { name: 'Save' }).press('Enter'),
    };
  }

  it('outlasts a reload at once after typing, with invalid text too, but with no password stored', async () => {
    const { page, proxy, value, save } = await openForm();
    await page.getByLabel('Port').fill('81x');
    await page.reload();
    await until(async () => expect(await valuesOf(page)).to.deep.equal(['old', '81x', '']));
    await page.getByText('Enter a number').waitFor();

    proxy.stall();
    await page.getByLabel('Password').fill('secret');
    await page.getByLabel('Port').fill('8080');
    await page.evaluate(() => dispatchEvent(new Event('pagehide')));
    expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.to.contain('secret');
    proxy.cut();
    await page.reload();
    await kept(page).waitFor();
    expect(await page.locator('.lost p').textContent()).to.equal('Password');
    await save();
    await until(() => expect(value.value).to.deep.equal({ ...SAVED, port: 8080 }));
  });

  it('outlasts a stall and a long absence, and Save then submits what is shown', async () => {
    const app = await openForm({ resumeMs: 1 });
    const { page, value } = app;
    await page.getByLabel('Host').fill('new');
    await page.getByText('Not saved').or(page.getByText('Unsaved')).waitFor();
    app.proxy.stall();
    await page.getByLabel('Secure').press('Space');
    await outstay(app, () => value.next({ ...SAVED, port: 90 }));
    await until(async () => (await kept(page).count()) === 2);
    await page.locator('.form-state[data-state="unsaved"]').waitFor();
    await app.save();
    await until(() => expect(value.value).to.include({ host: 'new', secure: true, port: 90 }));
    await until(async () => (await kept(page).count()) === 0);
  });

  it('opens from the stored format of version 1', async () => {
    const entries = [{ name: 'unknown', note: 'Host', value: 'nas.local', isPassword: false }];
    const stored = JSON.stringify({ entries, unsure: ['Fire'] });
    const { page } = await openForm({
      before: (page) =>
        page.addInitScript(
          (text) => sessionStorage.setItem(`rx-tau v1 drafts ${location.origin}/ `, text),
          stored,
        ),
    });
    await page.getByText('Fire: That may not have arrived.').waitFor();
    await page.getByText('Host: nas.local').waitFor();
  });

  it('keeps a half-typed number when another phone saves', async () => {
    const value = new BehaviorSubject({ rate: 1000, other: 1 });
    const panel = form({ value }, ({ rate, other }) => [
      numberInput({ note: 'Rate', value: rate }),
      numberInput({ note: 'Other', value: other }),
    ]);
    const { page, server } = await openApp(showing(panel), {
      before: (page) => page.clock.install(),
    });
    const other = await openPage(server.url);
    await page.getByLabel('Rate').fill('');
    await page.clock.runFor(1100);
    await other.getByLabel('Rate').fill('2000');
    await other.getByLabel('Other').fill('2');
    await other.getByRole('button', { name: 'Save' }).press('Enter');
    await until(async () => (await page.getByLabel('Other').inputValue()) === '2');
    await page.keyboard.type('90');
    expect(await page.getByLabel('Rate').inputValue()).to.equal('90');
  });
});
