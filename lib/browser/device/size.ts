// Tells the server the size of the page when it changes.
import type { Screen } from '../../client/screen';
import { token } from '../link/memory';
import { linkState$ } from '../link/state';

const SETTLE_MS = 100;

export const pageSize = (): { width: number; height: number } => ({
  width: Math.round(innerWidth),
  height: Math.round(innerHeight),
});

export function watchSize(send: Screen['send']): void {
  let width = innerWidth;
  let settling: number | undefined;
  const tell = (): void => send({ type: 'Resize', ...pageSize() });
  addEventListener('resize', () => {
    // A program that answered the keyboard with another layout would take the field away.
    if (width === innerWidth && document.activeElement?.matches('.field *')) return;
    width = innerWidth;
    clearTimeout(settling);
    settling = setTimeout(tell, SETTLE_MS);
  });
  // A connection that goes on may have missed a change.
  linkState$.subscribe((state) => state === 'online' && token.get() && tell());
}
