import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { control, element, expectAccessible, offline, online, pointIn } from '../support/browser';
import { openTouched, STILL_CLOCK } from '../support/touch';
import { collect, until } from '../support/wait';

describe('keys in Chromium', () => {
  it('send no part of a number, and change its sign without a minus key', async () => {
    const target$ = new BehaviorSubject(900);
    const heard = collect(target$);
    const { page, tap, roundTrip, clicks } = await openTouched(
      (connection) =>
        connection.show(
          tau.stack(
            tau.numberInput({ id: 'n', value: target$, max: 1300 }),
            tau.button({ id: 'go', note: 'Go', onClick: () => heard.push('go') }),
          ),
        ),
      STILL_CLOCK,
    );
    await page.clock.pauseAt(Date.now() + 60_000);
    const field = control(page, 'n');
    await field.selectText();
    await page.keyboard.type('150');
    await page.clock.runFor(1000);
    await page.keyboard.type('0');
    await page.keyboard.press('Enter');
    await roundTrip();
    expect([heard, await field.inputValue(), clicks]).to.deep.equal([[900, 150, 900], '1500', []]);

    await field.fill('40');
    await tap(await pointIn(page.getByRole('button', { name: 'Change sign' })));
    await page.keyboard.type('0');
    await tap(await pointIn(control(page, 'go')));
    await until(() => expect(heard.slice(3)).to.deep.equal([-400, 'go']));
  });

  it('submit at Enter and keep the focus, but not at the end of a composition or of a line', async () => {
    const heard = [];
    const onSubmit = (text) => heard.push(text);
    const { page, roundTrip } = await openTouched((connection) =>
      connection.show(
        tau.stack(
          tau.textInput({ id: 'line', notify: 'commit', onSubmit }),
          tau.textInput({ id: 'lines', multiline: true, onSubmit }),
        ),
      ),
    );
    const session = await page.context().newCDPSession(page);
    await control(page, 'line').focus();
    await session.send('Input.imeSetComposition', {
      text: 'l',
      selectionStart: 1,
      selectionEnd: 1,
    });
    await page.keyboard.press('Enter');
    await session.send('Input.insertText', { text: 'l' });
    await control(page, 'line').fill('ls');
    await page.keyboard.press('Enter');
    await page.keyboard.type(' -l\n');
    await control(page, 'lines').focus();
    await page.keyboard.type('a\nb');
    await page.keyboard.press('Control+Enter');
    await roundTrip();
    expect(heard).to.deep.equal(['ls', 'ls -l', 'a\nb']);
    expect(await control(page, 'line').getAttribute('enterkeyhint')).to.equal('send');
  });

  it('save a form at Enter, but never over invalid text, which Revert clears', async () => {
    const saved = [];
    const { page, roundTrip } = await openTouched((connection) =>
      connection.show(
        tau.form({ value: { port: 1883 }, onSubmit: (value) => saved.push(value) }, ({ port }) =>
          tau.numberInput({ note: 'Port', value: port, max: 65_535 }),
        ),
      ),
    );
    const field = page.getByRole('textbox', { name: 'Port' });
    await field.selectText();
    await page.keyboard.type('88830\n');
    await page.getByRole('button', { name: 'Save' }).tap();
    await page.locator('[aria-invalid]:focus').waitFor();
    await page.getByRole('button', { name: 'Revert' }).tap();
    await roundTrip();
    expect([await field.inputValue(), saved]).to.deep.equal(['1883', []]);
    await field.fill('8883');
    await page.keyboard.press('Enter');
    await until(() => expect(saved).to.deep.equal([{ port: 8883 }]));
  });

  it('commit when the user leaves the field, and not when a question takes the focus', async () => {
    const text$ = new BehaviorSubject('');
    const { page, connection, roundTrip } = await openTouched((connection) =>
      connection.show(tau.textInput({ id: 't', value: text$, notify: 'commit' })),
    );
    await control(page, 't').fill('half');
    const answer = connection.confirm('Sure?');
    await page.locator('dialog').waitFor();
    await page.keyboard.press('Escape');
    await answer;
    await roundTrip();
    expect(text$.value).to.equal('');
    await control(page, 't').fill('whole');
    await control(page, 't').blur();
    await until(() => text$.value === 'whole');
  });

  it('press a button by its shortcut only when a finger could', async () => {
    let ui;
    const key = (id, more?) => tau.button({ id, note: id, shortcut: id, ...more });
    const { page, clicks, roundTrip, connection, proxy } = await openTouched((connection) => {
      const first = tau.stack(
        ...[key('a'), key('d', { enabled: false }), tau.card({ visible: false }, key('h'))],
        ...[key('t'), key('twin', { shortcut: 't' }), tau.textInput({ id: 'field' })],
      );
      ui = connection.show(tau.layout(tau.page('one', first), tau.page('two', key('p'))));
    });
    await until(async () => (await page.keyboard.press('a'), await roundTrip(), clicks.length));
    const held = collect(ui.held('a'));
    await page.locator('.holdable').waitFor();
    for (const name of ['d', 'h', 'p', 't', 'Control+a']) await page.keyboard.press(name);
    await control(page, 'field').press('a');
    await control(page, 'field').blur();

    const answer = connection.confirm('Sure?');
    await page.locator('dialog').waitFor();
    await page.keyboard.press('a');
    await page.keyboard.press('Escape');
    await answer;
    proxy.isDown = true;
    proxy.cut();
    await offline(page);
    await page.keyboard.press('a');
    proxy.isDown = false;
    await online(page);
    await roundTrip();
    expect([clicks, held]).to.deep.equal([['a'], [false]]);

    for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down('a');
    await page.keyboard.up('a');
    await roundTrip();
    expect([clicks, held]).to.deep.equal([
      ['a', 'a'],
      [false, true, false],
    ]);
  });

  it('work the option buttons, times and dates, and each input is read with its error', async () => {
    const heard = [];
    const shared = (id) => ({ id, note: id, error: `bad ${id}`, onChange: (v) => heard.push(v) });
    const options = ['a', 'b', 'c'];
    const inputs = [
      tau.select({ ...shared('one'), options, look: 'buttons' }),
      tau.select({ ...shared('many'), options, multiple: true, value: ['c'] }),
      tau.timeInput({ ...shared('time'), value: '08:00' }),
      tau.dateInput(shared('date')),
      tau.slider({ ...shared('level'), notify: 'commit' }),
      tau.select({ ...shared('menu'), options }),
      ...['checkbox', 'toggle', 'colorInput', 'pad'].map((kind) => tau[kind](shared(kind))),
    ];
    const { page, roundTrip } = await openTouched((c) => c.show(tau.stack(...inputs)), {
      ...STILL_CLOCK,
      browser: { hasTouch: false, isMobile: false, locale: 'en-US' },
    });
    for (const { id } of inputs) {
      const described = element(page, id).locator('[aria-invalid]');
      const line = await described.getAttribute('aria-describedby');
      expect(await page.locator(`#${line}`).textContent()).to.equal(`bad ${id}`);
    }
    await expectAccessible(page);
    await page.clock.pauseAt(Date.now() + 60_000);
    await control(page, 'one').press('ArrowRight');
    await control(page, 'many').press('Space');
    await control(page, 'time').pressSequentially('1145');
    await control(page, 'date').pressSequentially('12312026');
    await control(page, 'level').focus();
    for (let repeat = 0; repeat < 3; repeat++) await page.keyboard.down('ArrowRight');
    await page.keyboard.up('ArrowRight');
    await control(page, 'checkbox').press('Space');
    await roundTrip();
    expect(heard).to.deep.equal(['b', ['a', 'c'], '11:45', '2026-12-31', 3, true]);
  });
});

describe('buttons in Chromium', () => {
  it('show an icon alone beside a long name, and with their note elsewhere', async () => {
    const icon = '<svg viewBox="0 0 24 24"><circle cx="12" cy="12" r="8"/></svg>';
    const key = (id, more?) => tau.button({ id, note: id, icon, ...more });
    const name = tau.label({ note: 'A long name '.repeat(9), lines: 1 });
    const { page } = await openTouched((connection) =>
      connection.show(
        tau.stack(
          tau.row({ id: 'row' }, name, key('Pause'), key('Rename'), key('Remove')),
          tau.row(key('Previous'), key('Next', { iconOnly: true })),
        ),
      ),
    );
    await element(page, 'Next').locator('.icon').waitFor();
    const sizeOf = (id, inside = ':scope') => element(page, id).locator(inside).boundingBox();
    const remove = await page.getByRole('button', { name: 'Remove' }).boundingBox();
    expect([remove.width, (await sizeOf('row')).height]).to.deep.equal([44, 48]);
    expect((await sizeOf('Previous', '.fitted')).width).to.be.above(40);
    expect((await sizeOf('Next', '.fitted')).width).to.equal(1);
    await expectAccessible(page);
  });

  it('open a link in a new tab, and keep the focus while they are busy', async () => {
    let finish;
    const href$ = new BehaviorSubject(undefined);
    const { page, server, clicks, roundTrip } = await openTouched((connection) =>
      connection.show(
        tau.stack(
          tau.button({ id: 'link', note: 'Manual', href: href$ }),
          tau.button({
            id: 'slow',
            note: 'Fire',
            exclusive: true,
            onClick: () => new Promise((resolve) => (finish = resolve)),
          }),
        ),
      ),
    );
    href$.next(`http://127.0.0.1:${server.port}/manual`);
    await page.context().route(href$.value, (route) => route.fulfill({ body: 'Manual' }));
    const opening = page.context().waitForEvent('page');
    await page.locator('a[href]').tap();
    const tab = await opening;
    expect(tab.url()).to.equal(href$.value);
    await tab.close();

    await control(page, 'slow').press('Enter');
    await page.keyboard.press('Enter');
    await page.locator('[aria-busy]:focus').waitFor();
    await roundTrip();
    expect(clicks).to.deep.equal(['link', 'slow']);
    finish();
    await page.locator('.face:not([aria-busy]):focus').waitFor();
    await page.keyboard.press('Enter');
    await until(() => clicks.length === 3);
  });
});
