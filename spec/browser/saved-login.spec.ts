// A browser fills in a saved login wherever it sees a text field and a password field.
import { expect } from 'chai';
import { type BrowserContext, chromium } from 'playwright-core';
import { form, label, stack, textInput } from '../../lib';
import { CHROMIUM_FLAGS, findChromium } from '../support/chromium';
import { cleanUp } from '../support/hooks';
import { start } from '../support/server';
import { until } from '../support/wait';

const LOGIN = { username: 'admin', password: 'saved secret' };

/** A profile of its own, since a private one has no passwords. */
async function browserWithLogin(url: string): Promise<BrowserContext> {
  const browser = await chromium.launchPersistentContext('', {
    executablePath: findChromium(),
    args: CHROMIUM_FLAGS,
  });
  cleanUp(() => browser.close());
  const [page] = browser.pages();
  await page.goto('chrome://password-manager');
  const login = JSON.stringify({ url, ...LOGIN, note: '', useAccountStore: false });
  await page.evaluate(`chrome.passwordsPrivate.addPassword(${login})`);
  await until(() =>
    page.evaluate('chrome.passwordsPrivate.getSavedPasswordList().then((all) => all.length > 0)'),
  );
  return browser;
}

describe('a login that Chromium has saved', () => {
  it('reaches the program only if the author asks for it', async () => {
    const saved = [];
    const server = await start((connection) => {
      const asks = server.connections.length > 1;
      const props = { value: { user: '', password: '' }, onSubmit: (value) => saved.push(value) };
      connection.show(
        stack(
          label('Broker'),
          form(props, ({ user, password }) => [
            textInput({ value: user, autocomplete: asks ? 'username' : undefined }),
            textInput({
              value: password,
              password: true,
              autocomplete: asks ? 'current-password' : undefined,
            }),
          ]),
        ),
      );
    });
    const browser = await browserWithLogin(new URL(server.url).origin);
    const [plain, asking] = [await browser.newPage(), await browser.newPage()];
    for (const page of [plain, asking]) {
      await page.goto(server.url);
      await page.getByText('Broker').waitFor();
    }
    // This shows that the browser does fill in, and gives it time to do so on the other page.
    await asking.locator('[type=password]:autofill').waitFor();
    for (const [at, page] of [plain, asking].entries()) {
      // It shows what it has filled in to a page only after a gesture.
      await page.getByText('Broker').click();
      await page.getByRole('button', { name: 'Save' }).click();
      await until(() => saved.length > at);
    }
    expect(saved).to.deep.equal([
      { user: '', password: '' },
      { user: LOGIN.username, password: LOGIN.password },
    ]);
  }).timeout(60_000);
});
