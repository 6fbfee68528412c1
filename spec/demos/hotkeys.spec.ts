import { expect } from 'chai';
import { expectAccessible, fingersOn, openPage, pointIn } from '../support/browser';
import { cleanUp } from '../support/hooks';
import { demo, launch } from '../support/program';
import { until } from '../support/wait';

describe('the hotkey deck', () => {
  it('turns touches in Chromium into Ctrl+C, moves and clicks in a window', async () => {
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

    await page.getByRole('button', { name: 'Trackpad' }).tap();
    const { x, y } = await pointIn(page.getByRole('application'), 0.5, 0.8);
    await expectAccessible(page);
    const fingers = await fingersOn(page);
    await fingers.down(1, { x, y });
    for (const step of [1, 2]) await fingers.move(1, { x: x + 20 * step, y: y - 15 * step });
    await fingers.up(1);
    // The pointer starts in the middle, and goes twice as far as the finger.
    await until(() => expect(window.output).to.match(/MotionNotify event.*\n.*root:\(240,60\)/));
    expect(window.output).not.to.include('ButtonPress');
    await page.touchscreen.tap(x, y);
    await until(() =>
      expect(window.output).to.match(/ButtonPress.*\n.*root:\(240,60\).*\n.*button 1/),
    );
    await page.getByRole('button', { name: 'Right click' }).tap();
    await until(() => expect(window.output).to.match(/ButtonPress.*\n.*\n.*button 3/));
  }).timeout(60_000);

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
