import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { expectAccessible, openPage } from '../support/browser';
import { tempFolder } from '../support/hooks';
import { demo } from '../support/program';

describe('the jobs demo', () => {
  it('renames, removes and takes jobs, and stores its settings', async () => {
    const file = join(tempFolder(), 'jobs.json');
    const program = await demo('jobs', ['--file', file]);
    const page = await openPage(program.url);
    // By keyboard, which what has just appeared takes at once.
    const press = (name) => page.getByRole('button', { name, exact: true }).first().press('Enter');

    await press('Rename');
    await page.getByRole('textbox', { name: 'Name' }).fill('Renamed');
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await page.getByText('Renamed').waitFor();

    await press('Settings');
    await page.getByRole('switch').press('Space');
    await press('Save');
    await page.getByText('Saved', { exact: true }).waitFor();
    expect(readFileSync(file, 'utf8')).to.match(/"asksFirst":\s*false/);
    await press('Queue');
    await press('Remove');
    await page.getByText('Renamed').waitFor({ state: 'detached' });

    const upload = { name: 'part.gcode', mimeType: 'text/plain', buffer: Buffer.from('G28') };
    await page.locator('input[type=file]').setInputFiles(upload);
    await page.locator('[data-id=jobs]').getByText('part.gcode').waitFor();
    await expectAccessible(page);

    program.child.kill('SIGINT');
    expect([await program.exited, program.output.includes('rx-tau:')]).to.deep.equal([0, false]);
  }).timeout(60_000);

  it('stays paused if two phones pause together, and does not rename a job that has gone', async () => {
    const program = await demo('jobs', ['--file', join(tempFolder(), 'jobs.json')]);
    const [a, b] = [await openPage(program.url), await openPage(program.url)];
    const press = (page, name) =>
      page.getByRole('button', { name, exact: true }).first().press('Enter');
    await a.getByRole('progressbar').first().waitFor();

    await press(b, 'Rename');
    await b.getByRole('textbox', { name: 'Name' }).fill('Late');
    await press(a, 'Remove');
    await a.getByRole('alertdialog').getByRole('button', { name: 'Remove' }).press('Enter');
    await a.getByText('Render the title').waitFor({ state: 'detached' });
    await press(b, 'Save');
    await b.getByText('Not saved. The job was removed.').waitFor();
    await press(b, 'Close');
    await press(b, 'Discard');
    await b.locator('dialog').first().waitFor({ state: 'detached' });

    // While the program stands still, neither phone can hear of the other's tap.
    program.child.kill('SIGSTOP');
    await Promise.all([a, b].map((page) => press(page, 'Pause')));
    program.child.kill('SIGCONT');
    await press(b, 'Add a job');
    for (const page of [a, b]) await page.getByText('Job 4').waitFor();
    for (const page of [a, b]) await page.getByText('Paused').waitFor();
  }).timeout(60_000);
});
