// What a touch is (a scroll, a tap, a hold or a drag), and whose it is. Each control follows one
// pointer, so several can be used at once.
import { interrupt$ } from './interrupt';
import { isIos } from '../rendering/dom';
import { isEcho, showRefusal } from './intent';
import { addControl, pin } from './places';

// The first load reaches the second through this module, once that has been fetched.
export { interrupt$ };
export { forgetPage } from './places';

/** A hold or a drag that is under way. */
export interface Gesture {
  move?(event: PointerEvent): void;
  /** `isLift` tells a finger that was lifted from a gesture that was cut short. */
  end(isLift: boolean): void;
}

/**
 * What a control takes: taps alone, holds too, or drags along one axis or both. A `stick` is both
 * held and dragged.
 */
type Use = 'tap' | 'hold' | 'stick' | 'x' | 'y' | 'xy';

export interface Control {
  /** What it takes now, if anything. That may depend on where a pointer goes down. */
  takes(down?: PointerEvent): Use | false;
  /** Whether a pointer is on the part that moves. A finger is there to drag it, and not to tap. */
  isOnKnob?(down: PointerEvent): boolean;
  /** A hold or a drag starts. */
  begin?(down: PointerEvent, isOnKnob: boolean): Gesture | undefined;
  /** A tap or the end of a hold or, without a pointer, a click from a key or a screen reader. */
  tap?(down?: PointerEvent): void;
}

/** How far a finger may stray and still tap. */
const SLOP_PX = 10;
/** How far a finger must go to drag: from a knob, and from elsewhere, where less is a brush. */
const NUDGE_PX = 5;
const BRUSH_PX = 24;
/** A finger that stays within so many pixels for so long has not come to scroll. */
const REST_PX = 3;
const REST_MS = 200;
/** A finger that stays for longer only rested there. Beside a knob, a tap makes a value jump. */
const TAP_MS = 1000;
const JUMP_MS = 400;

const distance = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.x - b.x, a.y - b.y);

const CONTROLS = 'button, a, label, input, .tile, .track';

const canScroll = (element: Element | null): boolean =>
  element !== null &&
  ((/auto|scroll/.test(getComputedStyle(element).overflowY) &&
    (element.scrollHeight > element.clientHeight + 1 ||
      element.scrollWidth > element.clientWidth + 1)) ||
    canScroll(element.parentElement));

const isIn = ({ x, y }: PointerEvent, { left, right, top, bottom }: DOMRect): boolean =>
  x >= left && x <= right && y >= top && y <= bottom;

let presses = 0;
/** A long press on iOS selects the nearest text that can be selected, however far away. */
function countPress(by: number): void {
  presses += by;
  if (isIos) document.body.style.setProperty('-webkit-user-select', presses ? 'none' : null);
}
addEventListener('selectstart', (event) => presses > 0 && event.preventDefault());

/**
 * Makes an element a control, which has the class `pressed` while a pointer is on it. Gives the
 * function that cuts the present gesture short.
 */
export function onGesture(element: HTMLElement, control: Control): () => void {
  let finish: ((isLift: boolean) => void) | undefined;
  /** The browser may not take this touch for a scroll. */
  let isClaimed = false;

  /** A control inside another keeps its touches to itself. */
  function isOwn({ target }: Event): boolean {
    const inner = (target as Element).closest(CONTROLS);
    return element.matches(CONTROLS) || !inner || inner.contains(element);
  }

  function follow(down: PointerEvent, takes: Use): void {
    const isSame = pin(element);
    const box = element.getBoundingClientRect();
    const isMouse = down.pointerType === 'mouse';
    const isHold = takes === 'hold' || takes === 'stick';
    const isDrag = takes !== 'tap' && takes !== 'hold';
    const isOnKnob = control.isOnKnob?.(down) ?? false;
    let gesture: Gesture | undefined;
    let hasBegun = false;
    let hasStrayed = false;
    let rest: number | undefined;
    let restsAt = down;

    function begin(): void {
      if (hasBegun || !isSame()) return;
      isClaimed = hasBegun = true;
      gesture = control.begin?.(down, isOnKnob);
    }
    function claim(): void {
      isClaimed = true;
      if (isHold) begin();
    }
    function awaitRest(at: PointerEvent): void {
      restsAt = at;
      clearTimeout(rest);
      if (isHold || takes === 'xy') rest = setTimeout(claim, REST_MS);
    }

    function move(event: PointerEvent): void {
      hasStrayed ||= distance(event, down) > SLOP_PX;
      if (!hasBegun) {
        const [dx, dy] = [Math.abs(event.x - down.x), Math.abs(event.y - down.y)];
        const along = takes === 'y' ? dy : isClaimed ? Math.hypot(dx, dy) : dx > 1.5 * dy ? dx : 0;
        if (isDrag && along > (!isOnKnob ? BRUSH_PX : isClaimed ? NUDGE_PX : SLOP_PX)) begin();
        else if (isDrag ? !isClaimed && dy > 2 * SLOP_PX : hasStrayed) return finish?.(false);
        else if (distance(event, restsAt) > REST_PX) awaitRest(event);
      }
      // A control that has moved away from under a still finger is still the one that it is on.
      const isOn = isDrag || !hasStrayed || isIn(event, box);
      if (isOn || isIn(event, element.getBoundingClientRect())) gesture?.move?.(event);
      else finish?.(false);
    }

    function lift(up: PointerEvent): void {
      const isTap = !hasStrayed && distance(up, down) <= SLOP_PX && !(isOnKnob && !isHold);
      const isShort = up.timeStamp - down.timeStamp < (control.isOnKnob ? JUMP_MS : TAP_MS);
      if (isTap && !hasBegun && !isHold && !isShort) showRefusal(down);
      finish?.(hasBegun || (isTap && (isHold || isShort)));
    }

    function onPointer(event: PointerEvent): void {
      if (event.pointerId !== down.pointerId) return;
      if (!isSame() || !control.takes() || element.closest('[hidden]')) {
        if (!hasBegun) showRefusal(down);
        finish?.(false);
      } else if (event.type === 'pointermove') move(event);
      else if (event.type === 'pointerup') lift(event);
      else finish?.(false);
    }

    const following = interrupt$.subscribe(() => finish?.(false));
    for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) {
      addEventListener(type, onPointer);
      following.add(() => removeEventListener(type, onPointer));
    }
    finish = (isLift) => {
      if (isLift && isHold) begin();
      finish = undefined;
      isClaimed = false;
      clearTimeout(rest);
      following.unsubscribe();
      element.classList.remove('pressed');
      countPress(-1);
      gesture?.end(isLift);
      if (isLift && !(isDrag && hasBegun)) control.tap?.(down);
    };
    element.classList.add('pressed');
    countPress(1);
    if (isMouse) begin();
    else if (takes === 'tap' || takes === 'x') return;
    else if (isOnKnob || !canScroll(element)) claim();
    else awaitRest(down);
  }

  addControl(element);
  // Taps come from pointers themselves: a browser makes no click for a second finger or a long press.
  element.addEventListener('pointerdown', (down) => {
    const takes = !finish && down.button === 0 && isOwn(down) && control.takes(down);
    if (takes) follow(down, takes);
  });
  element.addEventListener('click', (event) => {
    if (!isOwn(event)) return;
    // A label passes its click on to its input, from where it comes again.
    const isPassedOn = element.matches('label') && !(event.target as Element).matches('input');
    if (isEcho(event)) event.preventDefault();
    else if (!isPassedOn && control.takes()) control.tap?.();
  });
  const prevent = (event: Event): unknown => event.cancelable && event.preventDefault();
  element.addEventListener('touchmove', (event) => isClaimed && prevent(event), { passive: false });
  // The click that follows a touch would land on whatever is under the finger by then. A long press
  // would open a menu, and the menu would cancel the press.
  for (const type of ['touchend', 'contextmenu'])
    element.addEventListener(type, (event) => isOwn(event) && prevent(event));
  return () => finish?.(false);
}

/** For a control that takes taps and nothing else. */
export const onTap = (
  element: HTMLElement,
  tap: () => void,
  isEnabled = (): boolean => true,
): (() => void) => onGesture(element, { takes: () => isEnabled() && 'tap', tap: () => tap() });
