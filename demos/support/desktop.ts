// Presses keys and moves the pointer on this computer, where that can be done.
import { spawnSync } from 'node:child_process';

export interface Desktop {
  press(key: string, modifiers: string[]): void;
  /** By so many pixels, from where the pointer is. */
  move(x: number, y: number): void;
  click(button: 'left' | 'right'): void;
}

/** Without a display robotjs crashes its process, so it is tried in another one first. */
export async function openDesktop(): Promise<Desktop | undefined> {
  // On Linux robotjs takes the display :0 if there is one, whatever DISPLAY says, unless it is told.
  const display = process.platform === 'linux' ? (process.env.DISPLAY ?? '') : undefined;
  if (display === '') return undefined;
  const choose = display ? 'robot.setXDisplayName(process.env.DISPLAY);' : '';
  const trial = `const robot = require('@jitsi/robotjs'); ${choose} robot.getMousePos()`;
  const { status } = spawnSync(process.execPath, ['-e', trial], {
    cwd: __dirname,
    timeout: 10_000,
  });
  if (status !== 0) return undefined;
  const { default: robot } = await import('@jitsi/robotjs');
  // Its types leave this function out.
  if (display)
    (robot as unknown as { setXDisplayName(name: string): void }).setXDisplayName(display);
  // By default it blocks the program for 10 ms after each move.
  robot.setMouseDelay(0);
  return {
    press: (key, modifiers) => robot.keyTap(key, modifiers),
    move(x, y) {
      const from = robot.getMousePos();
      robot.moveMouse(Math.max(0, from.x + x), Math.max(0, from.y + y));
    },
    click: (button) => robot.mouseClick(button),
  };
}
