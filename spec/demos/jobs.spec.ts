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
    await press('Queue');
    await press('Remove');
    await page.getByText('Renamed').waitFor({ state: 'detached' });

    const upload = { name: 'part.gcode', mimeType: 'text/plain', buffer: Buffer.from('G28') };
    await page.locator('input[type=file]').setInputFiles(upload);
    await page.locator('[data-id=jobs]').getByText('part.gcode').waitFor();
    await expectAccessible(page);

    program.child.kill('SIGINT');
    expect([await program.exited, program.output.includes('rx-tau:')]).to.deep.equal([0, false]);
    expect(readFileSync(file, 'utf8')).to.match(/"asksFirst":\s*false/);
  }).timeout(60_000);
});
