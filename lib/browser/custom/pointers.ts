// A widget listens to pointers itself, so the page's rules about them are applied from outside it.
import type { Subscription } from 'rxjs';
import { interrupt$ } from '../input/gestures';
import { isDownMeant } from '../input/intent';

/** Keeps out the touches that the user cannot have meant, and cancels those that are interrupted. */
export function guardPointers(box: HTMLElement): Subscription {
  const unmeant = new Set<number>();
  const down = new Map<number, { event: PointerEvent; target?: EventTarget }>();

  function onPointer(event: PointerEvent): void {
    const { type, pointerId } = event;
    if (type === 'pointerdown') {
      unmeant.delete(pointerId);
      if (isDownMeant()) down.set(pointerId, { event, target: event.composedPath()[0] });
      else unmeant.add(pointerId);
    }
    // A mouse that was let go elsewhere only hovers.
    if (type === 'pointermove' && event.buttons === 0) unmeant.delete(pointerId);
    if (unmeant.has(pointerId)) event.stopPropagation();
  }
  const onTouch = (event: Event): unknown => unmeant.size > 0 && event.stopPropagation();
  function onEnd(event: PointerEvent): void {
    if (unmeant.delete(event.pointerId)) event.stopPropagation();
    down.delete(event.pointerId);
  }

  for (const type of ['pointerdown', 'pointermove'] as const)
    box.addEventListener(type, onPointer, true);
  for (const type of ['touchstart', 'touchmove'])
    box.addEventListener(type, onTouch, { capture: true, passive: true });
  const guarding = interrupt$.subscribe(() => {
    for (const [pointerId, { event, target }] of down) {
      const { pointerType, isPrimary } = event;
      const init = { pointerId, pointerType, isPrimary, bubbles: true, composed: true };
      target?.dispatchEvent(new PointerEvent('pointercancel', init));
    }
    down.clear();
  });
  // A pointer may be lifted anywhere.
  for (const type of ['pointerup', 'pointercancel'] as const) {
    addEventListener(type, onEnd, true);
    guarding.add(() => removeEventListener(type, onEnd, true));
  }
  return guarding;
}
