import { expect } from 'chai';
import { openPage } from '../support/browser';
import { cleanUp } from '../support/hooks';
import { demo, launch } from '../support/program';
import { until } from '../support/wait';

describe('the hotkey deck', () => {
  it('turns a tap in Chromium into Ctrl+C in a window', async () => {
    const xvfb = launch('Xvfb', [
      '-displayfd',
      '1',
      '-nolisten',
      'tcp',
      '-screen',
      '0',
      '320x240x24',
    ]);
    cleanUp(() => (xvfb.child.kill(), xvfb.exited));
    const [display] = await until(() => /^\d+$/m.exec(xvfb.output));
    const env = { ...process.env, DISPLAY: `:${display}` };
    // With no window manager, keys go to the window under the pointer, and this one fills the screen.
    const window = launch('stdbuf', ['-oL', 'xev', '-geometry', '320x240+0+0'], { env });
    await until(() => window.output.includes('Expose'));
    const page = await openPage((await demo('hotkeys', [], { env })).url);
    await page.getByRole('button', { name: 'Copy' }).tap();
    await until(() =>
      expect(window.output).to.match(
        /KeyPress event.*\n.*\n\s+state 0x4, keycode \d+ \(keysym 0x63, c\)/,
      ),
    );
    await page.getByText('Pressed control+c').first().waitFor();
  });

  it('says that there is no display, and shows the keys instead', async () => {
    const program = await demo('hotkeys', [], { env: { ...process.env, DISPLAY: undefined } });
    const page = await openPage(program.url);
    await page.getByText('There is no display').first().waitFor();
    await page.getByRole('button', { name: 'Undo' }).tap();
    await page.getByText('would have pressed control+z').first().waitFor();
    program.child.kill('SIGINT');
    expect(await program.exited).to.equal(0);
    expect(program.output).to.include('would have pressed control+z');
  });
});
