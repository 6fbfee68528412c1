import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../lib';
import { control, element, newPhone, offline, online, openApp } from '../support/browser';
import { start } from '../support/server';
import { collect, until } from '../support/wait';

const words = {
  de: {
    save: 'Speichern',
    ok: 'Ja',
    pair: 'Koppeln',
    codeHasSixDigits: 'Falscher Code </script>',
    atMost: 'Höchstens {limit}',
    programStopped: 'Das Programm ist beendet.',
  },
  'de-AT': { save: 'Sichern' },
};
const open = (content, locale, options) =>
  openApp((connection) => connection.show(content), { browser: { locale }, ...options });
const shows = (page, text) => page.getByText(text, { exact: true }).waitFor();

describe("the user's language", () => {
  it('writes and reads the numbers of a German phone', async () => {
    const value$ = new BehaviorSubject(2.5);
    const columns = [{ title: 'Load', cell: (load) => load }];
    const { page } = await open(
      tau.stack(
        tau.readout({ value: 21.75 }),
        tau.slider({ value: 0.25, max: 1 }),
        tau.table({ items: [0.125], columns }),
        tau.numberInput({ id: 'n', value: value$ }),
      ),
      'de-DE',
    );
    for (const figure of ['21,75', '0,25', '0,125']) await shows(page, figure);
    const field = control(page, 'n');
    expect(await field.inputValue()).to.equal('2,5');
    const values = collect(value$);
    await field.fill('1.200');
    await field.press('Enter');
    await shows(page, 'Write 1200 or 1,200');
    await field.fill('1.234,5');
    await field.press('Enter');
    await until(() => values.length > 1);
    expect(values).to.deep.equal([2.5, 1234.5]);
  });

  it("takes the program's words, from the page and from the server, with English for the rest", async () => {
    const max$ = new BehaviorSubject(9);
    const { page, server } = await open(
      tau.form({ value: { n: 7 } }, ({ n }) => tau.numberInput({ id: 'n', value: n, max: max$ })),
      'de-AT',
      { words },
    );
    await shows(page, 'Revert');
    max$.next(2.5);
    await page.getByRole('button', { name: 'Sichern' }).tap();
    await shows(page, 'Höchstens 2,5');
    expect(await page.locator('html').getAttribute('lang')).to.equal('de-AT');
    void server.connections[0].confirm('Sicher?');
    await shows(page, 'Ja');
    await server.close();
    await shows(page, words.de.programStopped);
  });

  it('takes them on the pairing screen', async () => {
    const server = await start(() => {}, { words, pairing: { code: '123456' } });
    const page = await newPhone({ locale: 'de-DE' });
    await page.goto(server.url.split('#')[0]);
    await shows(page, 'Koppeln');
    await page.locator('.pairing input').fill('000');
    await page.keyboard.press('Enter');
    await shows(page, words.de.codeHasSixDigits);
  });

  it("gives way to the layout's locale", async () => {
    const panel = tau.stack(tau.readout({ value: 1.5 }), tau.form({ value: { on: true } }));
    const { page } = await open(tau.layout({ locale: 'de' }, tau.page('one', panel)), 'en-US', {
      words,
    });
    for (const text of ['1,5', 'Speichern']) await shows(page, text);
  });

  it('mirrors a panel only if it was written for a language that runs from right to left', async () => {
    const keys = tau.row(tau.button({ id: 'a', note: 'a' }), tau.button({ id: 'b', note: 'b' }));
    const { page, server } = await open(tau.stack(keys, tau.readout({ value: 1.5 })), 'ar-EG');
    const leftOf = async (id) => (await element(page, id).boundingBox()).x;
    await shows(page, '١٫٥');
    expect(await leftOf('a')).to.be.below(await leftOf('b'));
    server.connections[0].show(tau.layout({ locale: 'he' }, tau.page('one', keys)));
    await until(async () => (await leftOf('a')) > (await leftOf('b')));
  });

  it('is told to the program, with the time zone, and the size as the phone turns', async () => {
    const browser = { locale: 'pt-BR', timezoneId: 'America/Recife' };
    const { page, server, proxy } = await open(tau.textInput({ id: 't' }), '', { browser });
    const [{ device, size$ }] = server.connections;
    expect(device).to.include({ language: 'pt-BR', timeZone: 'America/Recife' });
    const sizes = collect(size$);
    const [upright, turned] = [page.viewportSize(), { width: 640, height: 360 }];
    await control(page, 't').focus();
    await page.setViewportSize({ ...upright, height: 300 }); // as the keyboard does
    await page.waitForTimeout(300);
    await page.setViewportSize(turned);
    await until(() => sizes.length === 2);
    Object.assign(proxy, { isDown: true }).cut();
    await offline(page);
    await page.setViewportSize(upright);
    await page.waitForTimeout(300);
    proxy.isDown = false;
    await online(page);
    await until(() => sizes.length === 3);
    expect(sizes).to.deep.equal([upright, turned, upright]);
  });
});
