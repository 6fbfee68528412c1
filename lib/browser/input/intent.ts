// Every press passes through here first. One that the user cannot have meant reaches no control,
// be it ours, the browser's or a custom widget. It may still scroll the page.
import './acts';
import './intent.css';
import { h } from '../rendering/dom';
import { cover, putAt } from './cover';
import { forgetPlaces, isAimed, pin } from './places';

/** A page that scrolled this lately is still moving. */
const MOVING_MS = 120;
/** A click this soon after a pointer was lifted belongs to that pointer. */
const ECHO_MS = 400;

const listen = <K extends keyof WindowEventMap>(
  type: K,
  listener: (event: WindowEventMap[K]) => unknown,
): void => addEventListener(type, listener, true);

// A fling is a run of scrolling that follows a swipe. A log that scrolls by itself is none.
let swiped: Node | undefined;
let isFlung = false;
let moves = 0;

function keepMoving(): void {
  const mine = ++moves;
  const stop = (): unknown => mine === moves && ([swiped, isFlung] = [undefined, false]);
  // A busy page hears of scrolling late, but always before its next frame.
  setTimeout(() => mine === moves && requestAnimationFrame(stop), MOVING_MS);
}
listen('touchmove', ({ target }) => {
  swiped = target as Node;
  keepMoving();
});
listen('scroll', ({ target }) => {
  if (!swiped || (swiped.isConnected && !(target as Node).contains(swiped))) return;
  isFlung = true;
  forgetPlaces();
  keepMoving();
});
listen('wheel', forgetPlaces);

/** Shows that a press was not taken. */
export function showRefusal(down: PointerEvent): void {
  const mark = h('div.refusal');
  putAt(mark, down);
  setTimeout(() => mark.remove(), 600);
}

/** The pointers that are down and not meant. One that stops a fling needs no mark. */
const unmeant = new Map<number, { down: PointerEvent; stopsFling: boolean }>();
/** What they went down on, which is where their touch events go. */
const unmeantTargets = new WeakSet<EventTarget>();
let isMeant = true;
let isSameTarget: (clicked: Element) => boolean = () => true;
let liftedAt = -Infinity;

/** Whether a click comes from a pointer, and not from a key, a screen reader or a script. */
export const isEcho = (click: MouseEvent): boolean =>
  click.isTrusted && click.timeStamp - liftedAt < ECHO_MS;

listen('pointerdown', (down) => {
  const target = down.target as Element;
  const [owner, isSame] = [target.closest('[data-id]'), pin(target.closest('[data-id]') ?? target)];
  isSameTarget = (clicked) =>
    !clicked.closest('[data-id]') || (clicked.closest('[data-id]') === owner && isSame());
  liftedAt = down.timeStamp;
  isMeant = !isFlung && isAimed(down) && target !== cover;
  unmeant.delete(down.pointerId);
  unmeantTargets.delete(target);
  if (isMeant) return;
  unmeant.set(down.pointerId, { down, stopsFling: isFlung });
  unmeantTargets.add(target);
  down.stopPropagation();
});
listen(
  'pointermove',
  (move) => move.buttons && unmeant.has(move.pointerId) && move.stopPropagation(),
);
for (const type of ['pointerup', 'pointercancel'] as const)
  listen(type, (end) => {
    const { down, stopsFling } = unmeant.get(end.pointerId) ?? {};
    liftedAt = end.timeStamp;
    if (!down) return;
    unmeant.delete(end.pointerId);
    end.stopPropagation();
    if (type === 'pointerup' && !stopsFling) showRefusal(down);
  });

function swallow(event: Event): void {
  if (event.cancelable) event.preventDefault();
  event.stopPropagation();
}
const isUnmeant = ({ target }: Event): boolean => unmeantTargets.has(target as EventTarget);
for (const type of ['touchstart', 'touchmove'] as const)
  listen(type, (event) => isUnmeant(event) && event.stopPropagation());
listen('touchend', (event) => isUnmeant(event) && swallow(event));
// The browser's click goes to whatever is under the finger by the time that it lifts.
for (const type of ['mousedown', 'click'] as const)
  listen(type, (event) => {
    if (isEcho(event) && !(isMeant && isSameTarget(event.target as Element))) swallow(event);
  });

// A key that is held down does not go on to whatever gets the focus next.
let keyed: EventTarget | null = null;
let isKeyedSame = (): boolean => true;
for (const type of ['keydown', 'keyup'] as const)
  listen(type, (event) => {
    const { key, repeat, target } = event;
    liftedAt = -Infinity;
    if (key !== 'Enter' && key !== ' ') return;
    if (type === 'keydown' && !repeat) [keyed, isKeyedSame] = [target, pin(target as Element)];
    else if (target !== keyed || !isKeyedSame()) event.preventDefault();
  });

// A browser draws its focus ring when a script moves the focus, even if a finger caused that.
const { classList } = document.documentElement;
listen('pointerdown', () => classList.toggle('pointing', true));
listen('keydown', ({ key, target }) => {
  if (key === 'Tab' || !(target as Element).matches('.field *')) classList.remove('pointing');
});
