import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { expectAccessible, openPage } from '../support/browser';
import { cleanUp, tempFolder } from '../support/hooks';
import { launch } from '../support/program';
import { running } from '../support/run';
import { until } from '../support/wait';

const nodeOf = (phone, kind) =>
  [...phone.screen.nodes.values()].flat().find((node) => node.kind === kind);

describe('the demos of rx-tau run', function () {
  this.timeout(60_000);

  for (const args of [
    ['--', 'python3', 'demos/kiln.py'],
    ['demos/kiln.yaml', '--', 'bash', 'demos/kiln.sh'],
  ])
    it(`${args.at(-1)} heats while it is firing, and Stop ends that`, async () => {
      const program = await running(args);
      const phone = await program.phone();
      await until(() => nodeOf(phone, 'gauge')?.value === 20);
      phone.send({ type: 'BoolValueInfoAutoUpdate', id: nodeOf(phone, 'toggle').id, value: true });
      await until(() => nodeOf(phone, 'gauge').value > 30);
      phone.click('stop');
      await until(() => expect(phone.ofType('Toast')[0].note).to.equal('The kiln is cooling'));
      expect(
        phone.packets.findLast((packet) => packet.id === nodeOf(phone, 'toggle').id),
      ).to.include({ value: false });
      program.child.kill('SIGINT');
      await program.exited;
      expect(program.output).not.to.match(/rx-tau:|Traceback/);
    });

  it('server.yaml shows the disk and the processes, and runs its buttons', async () => {
    const folder = tempFolder();
    writeFileSync(join(folder, 'a'), 'a');
    const program = await running(['demos/server.yaml']);
    const page = await openPage(program.url);
    await page
      .getByText(/^Disk in use\d+%/)
      .first()
      .waitFor();
    await page.getByRole('textbox').fill(folder);
    await page.getByRole('button', { name: 'Its size' }).tap();
    await page.getByRole('dialog').getByText(folder).waitFor();
    await page.getByRole('dialog').getByText('Done.').first().waitFor();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Processes' }).tap();
    await page.getByRole('button', { name: 'Details' }).first().waitFor();
    await expectAccessible(page);
    expect(program.output).not.to.include('rx-tau:');
  });

  it('hotkeys.yaml turns a tap into Ctrl+C in a window', async () => {
    const xvfb = launch('Xvfb', '-displayfd 1 -nolisten tcp -screen 0 320x240x24'.split(' '));
    cleanUp(() => (xvfb.child.kill(), xvfb.exited));
    const [display] = await until(() => /^\d+$/m.exec(xvfb.output));
    const env = { ...process.env, DISPLAY: `:${display}` };
    const window = launch('stdbuf', ['-oL', 'xev', '-geometry', '320x240+0+0'], { env });
    await until(() => window.output.includes('Expose'));
    const phone = await (await running(['demos/hotkeys.yaml'], { env })).phone();
    phone.click(nodeOf(phone, 'button').id);
    await until(() =>
      expect(window.output).to.match(/KeyPress.*\n.*\n\s+state 0x4, .*keysym 0x63, c\)/),
    );
  });
});
