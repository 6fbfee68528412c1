// Fingers on controls. Each control follows one pointer, so several can be used at once.
import { filter, fromEvent, interval, merge, Subject, type Subscription, throttleTime } from 'rxjs';
import { edit } from '../client/edits';
import type { InputNode } from '../protocol/nodes';
import { HOLD_REPEAT_MS } from '../protocol/timing';
import type { Value } from '../protocol/values';
import type { Model } from './widget';

/** Ends every gesture: the page is hidden, has lost focus, has switched or is offline. */
export const interrupt$ = new Subject<void>();

export interface Gesture {
  move?(event: PointerEvent): void;
  /** `isLift` tells a finger that was lifted from a gesture that was cut short. */
  end(isLift: boolean): void;
}

/** Follows presses on an element, and gives the function that cuts the present one short. */
export function onPress(
  element: HTMLElement,
  begin: (event: PointerEvent) => Gesture | undefined,
): () => void {
  let finish: ((isLift: boolean) => void) | undefined;
  element.addEventListener('pointerdown', (down) => {
    const gesture = finish || down.button !== 0 ? undefined : begin(down);
    if (!gesture) return;
    const events = ['pointermove', 'pointerup', 'pointercancel'].map((type) =>
      fromEvent<PointerEvent>(window, type),
    );
    const following = merge(...events)
      .pipe(filter(({ pointerId }) => pointerId === down.pointerId))
      .subscribe((event) =>
        event.type === 'pointermove' ? gesture.move?.(event) : finish?.(event.type === 'pointerup'),
      );
    following.add(interrupt$.subscribe(() => finish?.(false)));
    finish = (isLift) => {
      finish = undefined;
      following.unsubscribe();
      gesture.end(isLift);
    };
  });
  // A long press would open a menu, and the menu would cancel the press.
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  return () => finish?.(false);
}

/** Tells the server that a control is still held, until this is unsubscribed. */
export const keepHolding = (model: Model): Subscription =>
  interval(HOLD_REPEAT_MS).subscribe(() =>
    model.screen.send({ type: 'Hold', id: model.node.id, phase: 'still' }),
  );

const DRAG_INTERVAL_MS = 40;

export interface Drag {
  move(value: Value): void;
  /** Sends the last value, even if it was sent before: the server may have changed its mind since. */
  end(): void;
}

export function startDrag(model: Model<InputNode>): Drag {
  const moves = new Subject<Value>();
  const sending = moves
    .pipe(throttleTime(DRAG_INTERVAL_MS, undefined, { trailing: true }))
    .subscribe((value) => edit(model.screen, model.node, value));
  let last: Value | undefined;
  return {
    move: (value) => moves.next((last = value)),
    end() {
      sending.unsubscribe();
      if (last !== undefined) edit(model.screen, model.node, last);
    },
  };
}
