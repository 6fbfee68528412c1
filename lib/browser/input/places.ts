// A record of which control was shown where, over the last half second. It is made by looking at
// the page after each change, so nothing that moves a control has to say so.
import { childrenOf } from '../rendering/children';
import { SCROLLERS } from '../rendering/place';

/** A press is aimed at what its place showed up to this long before. */
const AIM_MS = 500;
/** Nobody reads so fast, so a sooner press on a dialog was not aimed at it, whatever it covers. */
const READ_MS = 250;
/** The least time between two looks at a page that keeps changing. */
const LOOK_MS = 100;
/** A browser gives a touch to a control that it misses by this much. */
const NEAR_PX = 8;

const NATIVE = 'button, a, label, .item, .custom, .chart';
/** These hold no controls, and there may be hundreds of them. */
const PASSIVE = '.label, .readout, .gauge, .progress, .log, .unseen, [hidden], [inert]';

/** The page's own controls, each with how often its meaning has changed. */
const meanings = new WeakMap<Element, number>();

export const addControl = (element: Element): void => void meanings.set(element, 0);

/** From now on it counts as another control: a tap on it would do the opposite of what it did. */
export function changeMeaning(element: Element): void {
  meanings.set(element, (meanings.get(element) ?? 0) + 1);
  noteChange();
}

/** A widget may be given another node, so the element alone does not say what a press would do. */
const meaningOf = (element: Element): string =>
  `${meanings.get(element)} ${element.closest('[data-id]')?.getAttribute('data-id')}`;

/** Gives the test of whether an element is still there, and still means the same. */
export function pin(element: Element): () => boolean {
  const meaning = meaningOf(element);
  return () => element.isConnected && meaningOf(element) === meaning;
}

type Box = Pick<DOMRect, 'left' | 'top' | 'right' | 'bottom'>;

interface Place extends Box {
  readonly control: Element;
  readonly meaning: string;
}

interface View {
  places: Place[];
  readonly dialog: Element | null;
  /** When the page stopped looking like this. */
  until: number;
}

/** Adds the controls that show within `clip`, inner ones first. What is out of sight is skipped whole. */
function findPlaces(parent: Element, clip: Box, places: Place[]): Place[] {
  for (const child of childrenOf(parent)) {
    const isControl = meanings.has(child) || child.matches(NATIVE);
    if ((!isControl && !child.firstElementChild) || child.matches(PASSIVE)) continue;
    const whole = child.getBoundingClientRect();
    const box = {
      left: Math.max(clip.left, whole.left),
      top: Math.max(clip.top, whole.top),
      right: Math.min(clip.right, whole.right),
      bottom: Math.min(clip.bottom, whole.bottom),
    };
    const isInSight = box.left < box.right && box.top < box.bottom;
    if (isInSight || whole.height === 0)
      findPlaces(child, child.matches(SCROLLERS) ? box : clip, places);
    if (isInSight && isControl) places.push({ ...box, control: child, meaning: meaningOf(child) });
  }
  return places;
}

const isSameControl = (a: Place, b?: Place): boolean =>
  a.control === b?.control && a.meaning === b.meaning;

const isSamePlace = (a: Place, b?: Place): boolean =>
  isSameControl(a, b) &&
  a.left === b?.left &&
  a.top === b.top &&
  a.bottom === b.bottom &&
  a.right === b.right;

/** The newest last. This code comes with the first control, so none was shown before. */
let views: View[] = [{ places: [], dialog: null, until: Infinity }];
let [changedAt, lookedAt] = [-Infinity, -Infinity];
let isLookDue = false;
/** The last look found a difference, which may be the start of an animation. */
let isMoving = false;
/** For so many more looks, a scroll may come from elements that came or went. */
let unsettledLooks = 0;

function look(): View {
  const screen = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
  const places = findPlaces(document.body, screen, []);
  const view = { places, dialog: document.querySelector('.veil:not([inert])'), until: Infinity };
  const last = views.pop();
  const isSame =
    last?.dialog === view.dialog &&
    last.places.length === places.length &&
    places.every((place, at) => isSamePlace(place, last.places[at]));
  lookedAt = performance.now();
  if (last && !isSame) views.push({ ...last, until: isMoving ? lookedAt : changedAt });
  views = [...views.filter(({ until }) => lookedAt - until < AIM_MS), view];
  isMoving = !isSame && lookedAt - changedAt < AIM_MS;
  if (isMoving || unsettledLooks > 0) lookSoon();
  return view;
}

/** In a frame, where the page has to be laid out anyway. */
function lookSoon(): void {
  if (isLookDue) return;
  isLookDue = true;
  const inFrame = (): void => {
    isLookDue = false;
    unsettledLooks = Math.max(0, unsettledLooks - 1);
    look();
  };
  setTimeout(() => requestAnimationFrame(inFrame), lookedAt + LOOK_MS - performance.now());
}

function noteChange(): void {
  changedAt = performance.now();
  lookSoon();
}

/** For when the page scrolls by itself, to make up for a change. */
export function expectScroll(): void {
  unsettledLooks = 2;
  noteChange();
}

let lastPressed: Element | undefined;

/** For when the user has scrolled: what comes into view is no surprise. */
export function forgetPlaces(): void {
  views = [];
  lookSoon();
}

/** For when the user has gone to another page or opened a menu. A double tap must not go on to it. */
export function forgetPage(): void {
  for (const view of views)
    view.places = view.places.filter(({ control }) => control === lastPressed);
}

/** The innermost controls at a point. There are two where one lies over another, as a footer does. */
function placesAt({ places }: View, { x, y }: PointerEvent): Place[] {
  const within = (px: number): Place[] =>
    places.filter(
      ({ left, top, right, bottom }) =>
        x >= left - px && x <= right + px && y >= top - px && y <= bottom + px,
    );
  const all = within(0)[0] ? within(0) : within(NEAR_PX);
  // The bar of an alarm comes and goes by itself, and what it hides has not been seen.
  const onTop = all.filter(({ control }) => control.closest('.alarm'));
  const found = onTop[0] ? onTop : all;
  return found.filter((outer) =>
    found.every((inner) => inner === outer || !outer.control.contains(inner.control)),
  );
}

/** Whether the place of a press has shown no other control lately. */
export function isAimed(down: PointerEvent): boolean {
  const now = look();
  const here = placesAt(now, down);
  const hit = here.find(({ control }) => control.contains(down.target as Node)) ?? here[0];
  lastPressed = hit?.control;
  return views.every((view) => {
    if (now.dialog && now.dialog !== view.dialog && lookedAt - view.until < READ_MS) return false;
    const before = placesAt(view, down);
    return before.length === 0 || before.some((place) => isSameControl(place, hit));
  });
}

new MutationObserver((records) => {
  const hasElement = (nodes: NodeList): boolean =>
    [...nodes].some((node) => node instanceof Element);
  if (records.some((each) => hasElement(each.addedNodes) || hasElement(each.removedNodes)))
    unsettledLooks = 2;
  noteChange();
}).observe(document.body, {
  subtree: true,
  childList: true,
  attributes: true,
  characterData: true,
});
// A picture that has loaded may push controls aside, and a field with the focus may show a key.
for (const type of ['load', 'focusin']) document.addEventListener(type, noteChange, true);
addEventListener('resize', noteChange);
noteChange();

addEventListener(
  'scroll',
  ({ target }) => {
    if ((target as Element).matches?.('.log *')) return;
    // The page scrolls by itself only to make up for a change. Keys and scroll bars are the user's.
    if (unsettledLooks > 0) lookSoon();
    else forgetPlaces();
  },
  true,
);
