import { expect } from 'chai';
import {
  button,
  form,
  item,
  label,
  layout,
  menu,
  numberInput,
  page as pageOf,
  stack,
} from '../../lib';
import { expectAccessible, newPhone, online, openApp, openPage } from '../support/browser';
import { CODE, KEY, start } from '../support/server';
import { until } from '../support/wait';

const panel = layout(
  { title: 'Home', tabs: true, header: label('2 lamps are on'), footer: button('All off') },
  pageOf(
    'all',
    stack(
      item({ note: 'Desk', goTo: ['lamp', 'desk'] }),
      Array.from({ length: 40 }, () => item({ note: 'Other' })),
    ),
  ),
  pageOf('scenes', label('No scenes')),
  pageOf({ id: 'about', title: 'About', tab: false }, label('Version 2')),
  pageOf('lamp', (key) => key !== 'gone' && label(`Secret of ${key}`)),
);
const guests = layout(
  { tabs: true },
  pageOf('hello', label('Welcome')),
  pageOf('vote', label('Vote')),
);
const app = (connection) => connection.show(connection.role === 'owner' ? panel : guests);

const hashOf = (page) => page.evaluate(() => location.hash);
const paired = () => start(app, { pairing: { key: KEY, code: CODE, roles: ['guest'] } });
const addressOf = (server, fragment) => `http://127.0.0.1:${server.port}/${fragment}`;

describe('a detail page in a browser', () => {
  it('shows its frame in the same task as the tap, before the server has answered', async () => {
    const { page, proxy } = await openApp(app);
    proxy.stall();
    const shown = await page.getByRole('button', { name: 'Desk' }).evaluate((lead) => {
      lead.click();
      const shows = (selector) => document.querySelector(selector).checkVisibility();
      const title = document.querySelector('h1').textContent;
      return {
        title,
        list: shows('[data-page=all]'),
        back: shows('.back'),
        placeholder: shows('[aria-busy] > .instead'),
      };
    });
    expect(shown).to.deep.equal({ title: 'Desk', list: false, back: true, placeholder: true });
  });

  it('does not wait for ever if the link lost the tap', async () => {
    const { page, proxy } = await openApp(app);
    proxy.stall();
    await page.getByRole('button', { name: 'Desk' }).tap();
    await page.getByRole('button', { name: 'Back' }).waitFor();
    proxy.cut();
    await until(async () => (await hashOf(page)) === '#/all');
    await online(page);
    await page.getByRole('button', { name: 'Desk' }).press('Enter');
    await page.getByText('Secret of desk').waitFor();
  });

  it('keeps the header and footer in view, and can be used with keys', async () => {
    const { page } = await openApp(app);
    const tabs = page.getByRole('navigation').getByRole('button');
    expect(await tabs.allTextContents()).to.deep.equal(['all', 'scenes']);
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Desk' }).press('Enter');
    await page.getByText('Secret of desk').waitFor();
    for (const text of ['2 lamps are on', 'All off']) {
      const { y, height } = await page.getByText(text).boundingBox();
      expect(y + height).to.be.within(0, 640);
    }
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await until(async () => (await hashOf(page)) === '#/all');
    expect(await page.evaluate(() => document.activeElement.textContent)).to.equal('Desk');
  });

  it('keeps a key as text, says when it is gone, and leads home from a direct address', async () => {
    const server = await start(app);
    const page = await openPage(addressOf(server, `#/lamp/${encodeURIComponent('<b>a/b</b>')}`));
    await page.getByText('Secret of <b>a/b</b>').waitFor();
    await page.getByRole('button', { name: 'Back' }).tap();
    expect(await hashOf(page)).to.equal('#/all');
    await page.goto(addressOf(server, '#/lamp/gone'));
    await page.getByText('This is no longer here').waitFor();
    await page.goto(addressOf(server, '#/about'));
    await page.getByRole('heading', { name: 'About' }).waitFor();
    for (const fragment of ['#/nowhere', `#/lamp/${'x'.repeat(2000)}`]) {
      await page.goto(addressOf(server, fragment));
      await until(async () => (await hashOf(page)) === '#/about');
    }
  });

  it('outlasts a restart, and a first layout that only says "Loading"', async () => {
    const { page, proxy, server } = await openApp(app);
    await page.getByRole('button', { name: 'Desk' }).tap();
    const next = await start((connection) => connection.show(label('Loading')), {
      allowedHosts: ['.test'],
    });
    proxy.targets = [next.port];
    await server.close();
    await page.getByText('Loading').waitFor();
    app(next.connections[0]);
    await page.getByText('Secret of desk').waitFor();
  });
});

describe('what is entered in a detail page', () => {
  async function openForms() {
    const targets = [];
    const details = (key) =>
      stack(
        numberInput({
          id: 'target',
          note: 'Target',
          onChange: (target) => targets.push(`${key} ${target}`),
        }),
        form({ id: 'about', value: { name: key } }),
      );
    const kilns = layout(
      pageOf('all', item({ note: 'First', goTo: ['kiln', 'a'] })),
      pageOf('kiln', details),
    );
    const app = (connection) => connection.show(kilns);
    const opened = await openApp(app);
    await opened.page.getByRole('button', { name: 'First' }).tap();
    return { ...opened, app, targets, name: opened.page.getByRole('textbox', { name: 'Name' }) };
  }

  it('is sent before Back ends the page, or the user is told of its loss', async () => {
    const { page, name, targets } = await openForms();
    await name.fill('Bisque');
    await page.getByRole('textbox', { name: 'Target' }).fill('950');
    await page.goBack();
    await until(() => expect(targets).to.deep.equal(['a 950']));
    await page.getByText('Bisque').waitFor();
  });

  it('returns after a restart, to the page of the same key alone', async () => {
    const { page, proxy, server, app, name, url } = await openForms();
    await name.fill('Bisque');
    const next = await start(app, { allowedHosts: ['.test'] });
    proxy.targets = [next.port];
    await server.close();
    await until(() => next.connections.length === 1);
    await online(page);
    await until(async () => expect(await name.inputValue()).to.equal('Bisque'));
    await page.goto(`${url}#/kiln/b`);
    await until(async () => expect(await name.inputValue()).to.equal('b'));
  });
});

describe('a menu', () => {
  it('closes at a tap beside it and at Back, and lets neither through', async () => {
    const done = [];
    const row = item({ note: 'Desk', onClick: () => done.push('open') }, menu(button('Rename')));
    const { page } = await openApp((connection) => connection.show(row));
    // What has only just appeared takes no tap.
    const tapBeside = () =>
      until(
        async () => (
          await page.touchscreen.tap(40, 40),
          (await page.locator('.popup').count()) === 0
        ),
      );
    for (const close of [tapBeside, () => page.goBack()]) {
      await page.getByRole('button', { name: 'More' }).press('Enter');
      await page.locator('.veil:not(.shielded) > .popup').waitFor();
      await close();
      await page.locator('.popup').waitFor({ state: 'detached' });
    }
    await page.getByRole('button', { name: 'Desk' }).press('Enter');
    await until(() => expect(done).to.deep.equal(['open']));
  });
});

describe('an address and pairing', () => {
  it('may have the key alone, as printed, or a page too', async () => {
    const server = await paired();
    expect(await hashOf(await openPage(addressOf(server, `#key=${KEY}`)))).to.equal('#/all');
    const page = await openPage(addressOf(server, `#/lamp/desk?key=${KEY}`));
    await page.getByText('Secret of desk').waitFor();
    expect(await hashOf(page)).to.equal('#/lamp/desk');
  });

  it('keeps the page that was asked for through the code', async () => {
    const page = await newPhone();
    await page.goto(addressOf(await paired(), '#/lamp/desk'));
    await page.getByRole('textbox').fill(CODE);
    await online(page);
    await page.getByText('Secret of desk').waitFor();
  });

  it("shows a guest nothing of an owner's page, until the owner's key comes with it", async () => {
    const server = await paired();
    const [page, frames] = [await newPhone(), []];
    page.on('websocket', (socket) =>
      socket.on('framereceived', ({ payload }) => frames.push(payload)),
    );
    await page.goto(server.urlFor('guest').replace('#', '#/lamp/desk?'));
    await page.getByText('Welcome').waitFor();
    expect(await hashOf(page)).to.equal('#/hello');
    expect(frames.join())
      .to.include('Welcome')
      .and.not.match(/Secret|lamp/);
    await page.goto(server.url.replace('#', '#/lamp/desk?'));
    await page.getByText('Secret of desk').waitFor();
  });
});
