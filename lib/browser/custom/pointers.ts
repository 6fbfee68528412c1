// A widget listens to pointers itself, so it has to be told when the page ends their gestures.
import type { Subscription } from 'rxjs';
import { interrupt$ } from '../input/gestures';

/** Cancels the pointers that are down in a box when they are interrupted. */
export function guardPointers(box: HTMLElement): Subscription {
  const down = new Map<number, { event: PointerEvent; target?: EventTarget }>();
  const onDown = (event: PointerEvent): unknown =>
    down.set(event.pointerId, { event, target: event.composedPath()[0] });
  const onEnd = ({ pointerId }: PointerEvent): unknown => down.delete(pointerId);

  box.addEventListener('pointerdown', onDown, true);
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
