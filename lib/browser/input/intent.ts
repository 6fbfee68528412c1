// Which touches, clicks and keys the user cannot have meant. The browser's own controls never get
// those, and gestures.ts asks here before it follows a pointer.

/** How long something that has come under a finger ignores it. */
const FRESH_MS = 500;
/** How long after a tap, and how near to it, the next one may be its repeat. */
const REPEAT_MS = 2000;
const REPEAT_PX = 40;
const SAME_PX = 4;
const LOOK_MS = 50;
/** A page that scrolled this lately is still moving. */
const MOVING_MS = 120;
/** A click this soon after a pointer was lifted belongs to that pointer. */
const ECHO_MS = 400;

/** Gives the test of whether an element is still there, and still stands for the same id. */
export function pin(target: Element | null): () => boolean {
  const idOf = (): unknown => target?.closest('[data-id]')?.getAttribute('data-id');
  const id = idOf();
  return () => target?.isConnected !== false && idOf() === id;
}

/** Gives the test of whether a point still shows the control that it shows now, shielded or not. */
function pinPoint({ x, y }: PointerEvent): () => boolean {
  function look(): Element | null {
    let top = document.elementFromPoint(x, y);
    if (top?.matches('.shielded'))
      top = document.elementsFromPoint(x, y).find((each) => !each.matches('.shielded')) ?? null;
    return top?.closest('[data-id], button, a') ?? null;
  }
  const control = look();
  const isSame = pin(control);
  return () => look() === control && isSame();
}

/** A place where a finger was lately. It is watched, so that nothing has to say when it moves. */
interface Spot {
  readonly at: PointerEvent;
  readonly liftedAt: number;
  isSame: () => boolean;
  changedAt: number;
}
let spots: Spot[] = [];
let looking: number | undefined;

function lookAtSpots(): void {
  const now = performance.now();
  spots = spots.filter(({ liftedAt }) => now - liftedAt < REPEAT_MS);
  for (const spot of spots)
    if (!spot.isSame()) Object.assign(spot, { isSame: pinPoint(spot.at), changedAt: now });
  clearTimeout(looking);
  if (spots.length > 0) looking = setTimeout(lookAtSpots, LOOK_MS);
}

export const distance = (a: PointerEvent, b: PointerEvent): number =>
  Math.hypot(a.x - b.x, a.y - b.y);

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
  keepMoving();
});

let isMeant = true;
let isUnmoved = (): boolean => true;
let liftedAt = -Infinity;

/** Whether the pointer that has just gone down neither stops a fling nor hits something new. */
export const isDownMeant = (): boolean => isMeant;

/** Whether a click comes from a pointer, and not from a key, a screen reader or a script. */
export const isEcho = (click: MouseEvent): boolean =>
  click.isTrusted && click.timeStamp - liftedAt < ECHO_MS;

listen('pointerdown', (down) => {
  lookAtSpots();
  isUnmoved = pinPoint(down);
  isMeant =
    !isFlung &&
    !spots.some(
      ({ at, changedAt }) =>
        performance.now() - changedAt < FRESH_MS && distance(at, down) < REPEAT_PX,
    );
  liftedAt = down.timeStamp;
});
listen('pointerup', (up) => {
  isMeant &&= isUnmoved();
  liftedAt = up.timeStamp;
  const spot = { at: up, liftedAt: performance.now(), isSame: pinPoint(up), changedAt: -Infinity };
  // Each look lays the page out, so none is taken before this tap has been sent.
  const isCovered = ({ at, changedAt }: Spot): boolean =>
    distance(at, up) < SAME_PX && spot.liftedAt - changedAt > FRESH_MS;
  spots = [...spots.filter((each) => !isCovered(each)).slice(-4), spot];
  clearTimeout(looking);
  looking = setTimeout(lookAtSpots, LOOK_MS);
});
// What the user scrolls into view is no surprise.
for (const type of ['pointercancel', 'wheel'] as const) listen(type, () => (spots = []));

function swallow(event: Event): void {
  if (event.cancelable) event.preventDefault();
  event.stopPropagation();
}
listen('touchend', (event) => isMeant || swallow(event));
for (const type of ['mousedown', 'click'] as const)
  listen(type, (event) => !isMeant && isEcho(event) && swallow(event));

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
