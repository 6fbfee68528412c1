// Presses keys on this computer, where that can be done.
import { spawnSync } from 'node:child_process';

export type Press = (key: string, modifiers: string[]) => void;

/** Without a display robotjs crashes its process, so it is tried in another one first. */
export async function openKeyboard(): Promise<Press | undefined> {
  const trial = "require('@jitsi/robotjs').getMousePos()";
  const { status } = spawnSync(process.execPath, ['-e', trial], {
    cwd: __dirname,
    timeout: 10_000,
  });
  if (status !== 0) return undefined;
  const { default: robot } = await import('@jitsi/robotjs');
  return (key, modifiers) => robot.keyTap(key, modifiers);
}
