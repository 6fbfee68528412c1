import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { label, layout, page as pageOf, stack, textInput, toggle } from '../../lib';
import { control, expectAccessible, newPhone, online, openApp, openPage } from '../support/browser';
import { browserClient, rawTau } from '../support/clients';
import { script, served } from '../support/program';
import { until } from '../support/wait';

const batch = (...args) => served(script('spec/fixtures/batch.ts', args));

async function expectToScroll(page) {
  await page.mouse.move(180, 400);
  await page.mouse.wheel(0, 300);
  await until(() => page.locator('.page:visible').evaluate(({ scrollTop }) => scrollTop > 0));
}

describe('a panel on a batch job', function () {
  this.timeout(60_000);

  it('leaves its last values to be read and scrolled, under the note', async () => {
    const job = await batch('--note');
    const page = await openPage(job.url);
    job.child.stdin.end();
    expect(await job.exited).to.equal(0);
    expect(job.output).to.include('The job is over');
    await page.getByText('All done').waitFor();
    await until(
      async () => (await page.locator('.link').innerText()) === 'Finished <b>40</b> files',
    );
    const [note, first] = [page.locator('.link'), page.getByText('All done')];
    const { y, height } = await note.boundingBox();
    expect((await first.boundingBox()).y).to.be.at.least(y + height);
    await expectAccessible(page);
    await expectToScroll(page);
  });

  it('lets the job end by itself, whoever is connected, silent or away', async () => {
    const job = await batch();
    const page = await newPhone();
    await page.addInitScript(() => delete window.WebSocket);
    await page.goto(job.url);
    await online(page);
    (await browserClient(job.port)).ws.terminate();
    await browserClient(job.port);
    await rawTau(job.tauPort);
    await rawTau(job.tauPort, null);
    await rawTau(job.port, null);
    job.child.stdin.end();
    await until(() => job.child.exitCode === 0, 8000);
    await page.getByText('All done').waitFor();
    await page.getByText('The program has stopped.').waitFor();
  });
});

describe('the last screen', () => {
  it('can be read after an end without a goodbye, takes no input, and comes back', async () => {
    const [isOn$, name$] = [new BehaviorSubject(false), new BehaviorSubject('Kiln')];
    const lines = Array.from({ length: 60 }, (_, at) => label(`Line ${at}`));
    const inputs = [textInput({ id: 'name', value: name$ }), toggle({ id: 'on', value: isOn$ })];
    const panel = layout({ tabs: true }, pageOf('Now', stack(inputs)), pageOf('Log', stack(lines)));
    const { page, proxy } = await openApp((connection) => connection.show(panel), {
      before: (page) => page.clock.install(),
    });
    proxy.isDown = true;
    proxy.cut();
    await page.locator('.shell[inert]').waitFor();
    await page.clock.runFor(5000);
    await page.locator('.shell.ended').waitFor();
    await control(page, 'on').tap({ force: true });
    await control(page, 'on').press('Space');
    await control(page, 'name').press('x');
    expect(await control(page, 'on').isChecked()).to.equal(false);
    expect(await control(page, 'name').inputValue()).to.equal('Kiln');
    await page.getByRole('button', { name: 'Log' }).tap();
    await expectToScroll(page);
    await page.getByRole('button', { name: 'Now' }).tap();
    proxy.isDown = false;
    await page.clock.runFor(10_000);
    await online(page);
    await page.clock.runFor(1000);
    await control(page, 'on').tap();
    await until(() => isOn$.value);
  });
});
