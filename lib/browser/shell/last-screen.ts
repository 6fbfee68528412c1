// When the program has ended, its last screen can be read and scrolled, but its controls do nothing.
import { setAttribute } from '../rendering/dom';

/** A shorter absence is likely to pass, and only dims the page. */
const ENDED_MS = 5000;

const CONTROLS = 'button, input, select, textarea, [role]';

/** Gives the function that makes the shell unusable, or usable again. `hasEnded` skips the wait. */
export function guardShell(shell: HTMLElement): (isUsable: boolean, hasEnded?: boolean) => void {
  let wait: number | undefined;

  function show(state: 'usable' | 'away' | 'ended'): void {
    clearTimeout(wait);
    wait = state === 'away' ? setTimeout(show, ENDED_MS, 'ended') : undefined;
    shell.inert = state === 'away';
    shell.classList.toggle('ended', state === 'ended');
    for (const area of shell.querySelectorAll(':scope > :not(nav, header)'))
      setAttribute(area, 'aria-disabled', state === 'ended' ? 'true' : undefined);
  }

  function block(event: Event): void {
    const target = event.target as Element;
    if (!target.closest('.ended > [aria-disabled]')) return;
    event.stopPropagation();
    const isLeaving = (event as KeyboardEvent).key === 'Tab';
    if (target.matches(CONTROLS) && !isLeaving) event.preventDefault();
  }
  for (const type of ['pointerdown', 'click', 'keydown', 'beforeinput'])
    shell.addEventListener(type, block, true);

  return (isUsable, hasEnded) => {
    if (isUsable) show('usable');
    else if (hasEnded) show('ended');
    else if (!shell.matches('[inert], .ended')) show('away');
  };
}
