import { expect } from 'chai';
import { expectAccessible, openPage } from '../support/browser';
import { demo } from '../support/program';
import { until } from '../support/wait';

const named = (page, name) => page.getByRole('button', { name });

describe('the home demo', () => {
  it('serves an English and a German phone, which follow each other', async () => {
    const program = await demo('home');
    const english = await openPage(program.url);
    const german = await openPage(program.url, { locale: 'de-DE', colorScheme: 'dark' });
    const switches = english.getByRole('switch');
    expect(await switches.count()).to.equal(40);
    await expectAccessible(english);

    await english.getByPlaceholder('Search').fill('study desk');
    await until(async () => (await switches.count()) === 1);
    await named(english, /^Desk/).press('Enter');
    await english.getByRole('switch', { name: 'Power', checked: true }).waitFor();
    await named(german, 'Alle aus').press('Enter');
    await english.getByRole('switch', { name: 'Power', checked: false }).waitFor();

    await named(german, 'Räume').press('Enter');
    await expectAccessible(german);
    await german.locator('.handle').first().press('ArrowDown');
    await until(async () =>
      expect(await english.locator('[data-page=rooms] .name').first().textContent()).to.equal(
        'Kitchen',
      ),
    );
    await named(german, /^Arbeitszimmer/).press('Enter');
    await named(german, 'Zurück').waitFor();
    await german
      .locator('.item:visible', { hasText: 'Schreibtisch' })
      .getByLabel('Mehr')
      .press('Enter');
    await expectAccessible(german);
    await named(german, 'Entfernen').press('Enter');
    await german.getByRole('alertdialog', { name: '„Schreibtisch“ entfernen?' }).waitFor();
    await named(german, 'Abbrechen').waitFor();
    await named(german, 'Entfernen').press('Enter');
    await english.getByText('This is no longer here').waitFor();
    await named(english, 'Back').press('Enter');
    await english.getByText('No lamp matches').waitFor();
    expect(program.output).not.to.include('rx-tau:');
  }).timeout(90_000);
});
