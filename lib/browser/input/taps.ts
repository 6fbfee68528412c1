// The code for presses is not in the first load: a layout that takes none does not need it.
import { createPart } from '../loading/parts';

export const gestures = createPart(() => import('./gestures.js'));

/** For the page's own buttons. The gate fetches the code before a layout that shows them. */
export function onLaterTap(element: HTMLElement, tap: () => void): void {
  const { module } = gestures.state$.value;
  if (module) module.onTap(element, tap);
  else gestures.state$.subscribe((state) => state.module?.onTap(element, tap));
}
