import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { textInput } from '../../lib';
import { control, element, expectAccessible, openApp, openPage } from '../support/browser';
import { rawTau, tauClient } from '../support/clients';
import { demo } from '../support/program';
import { recording } from '../support/recordings';
import { until } from '../support/wait';

describe("the demos of TAU's article", () => {
  for (const name of ['hello', 'two-pages']) {
    it(`${name} answers its recording byte for byte, and stops at Ctrl-C`, async () => {
      const program = await demo(name, ['--no-pairing']);
      const client = await rawTau(program.tauPort, null);
      const received = () =>
        String(Buffer.concat(client.chunks)).replaceAll('Heartbeat\n\n\nCommandEnd\n', '');
      let expected = '';
      for (const step of recording(name)) {
        client.socket.write(step.client);
        expected += step.server;
        await until(() => expect(received()).to.equal(expected));
      }
      program.child.kill('SIGINT');
      expect(await program.exited).to.equal(0);
      await until(() => client.isClosed);
      expect(received()).to.equal(expected);
      expect(program.output).to.include('█');
    });
  }

  it('two-pages works in Chromium by typing and tapping', async () => {
    const page = await openPage((await demo('two-pages')).url);
    await control(page, 'TEXT_INPUT').tap();
    await page.keyboard.press('End');
    await page.keyboard.type(' 👋');
    await page.getByRole('button', { name: 'initial text 👋' }).waitFor();
    await page.getByRole('checkbox', { name: 'initial text 👋' }).uncheck();
    await page.getByText('reset notes').tap();
    await until(async () => (await control(page, 'TEXT_INPUT').inputValue()) === 'initial text');
    for (const role of ['button', 'checkbox'] as const)
      await page.getByRole(role, { name: 'initial text', exact: true }).waitFor();
    await expectAccessible(page);
    await page.getByText('go to page 2').tap();
    await control(page, 'BUTTON_3').tap();
    await until(
      async () => (await element(page, 'LABEL_ON_PAGE2').textContent()) === 'Button 3 pressed',
    );
    await expectAccessible(page);
    await page.getByText('back to page 1').tap();
    await control(page, 'TEXT_INPUT').waitFor();
  });

  it('a shared subject stays in step between a browser and a TAU client', async () => {
    const text$ = new BehaviorSubject('');
    const { page, server } = await openApp((connection) =>
      connection.show(textInput({ id: 't', value: text$ })),
    );
    const client = await tauClient(server.tauPort);
    await control(page, 't').fill('from the browser');
    await until(() => client.value('t') === 'from the browser');
    client.send({ type: 'TextValueInfoAutoUpdate', id: 't', value: 'from TAU' });
    await until(async () => (await control(page, 't').inputValue()) === 'from TAU');
    expect(text$.value).to.equal('from TAU');
  });
});
