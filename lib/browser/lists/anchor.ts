// Keeps the user's place in a scroll while what is above it changes. WebKit does not do so itself.
import { isBlock } from './blocks';
import { childrenOf } from '../rendering/children';
import { busyElements } from '../rendering/place';

/** Whether it is a row that has left, and is only shown fading. */
const isLeaving = ({ classList }: Element): boolean => classList.contains('leaving');

/** The index of the first that reaches below `top`, of elements that run from top to bottom. */
function firstBelow(elements: readonly Element[], top: number): number {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((elements[middle] as Element).getBoundingClientRect().bottom > top) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The children or rows on the screen, with their boxes. Of a long list, few are measured. */
export function visibleIn(parent: Element, top = 0): Map<HTMLElement, DOMRect> {
  const visible = new Map<HTMLElement, DOMRect>();
  const children = childrenOf(parent).filter((child) => !child.hidden && !isLeaving(child));
  for (const child of children.slice(firstBelow(children, top))) {
    const box = child.getBoundingClientRect();
    if (box.top >= innerHeight) break;
    if (isBlock(child)) visibleIn(child, top).forEach((each, row) => visible.set(row, each));
    else visible.set(child, box);
  }
  return visible;
}

/** What is in view, outermost and topmost first. */
function* inView(parent: Element, top: number, unsteady: ReadonlySet<Element>): Generator<Element> {
  for (const [child, box] of visibleIn(parent, top)) {
    if (box.height === 0 || unsteady.has(child) || child.matches('thead')) continue;
    // One that begins above the view may grow there, so what it holds is a better guide.
    if (box.top < top) yield* inView(child, top, unsteady);
    yield child;
  }
}

const SPARE_ANCHORS = 8;

/**
 * The elements to keep still, the best first: what the user is busy with, then what is on top.
 * The rows of a list that is being `sorted` are no guide, so the list itself stands for them.
 */
export function findAnchor(
  scroller: Element,
  unsteady: ReadonlySet<Element>,
  sorted?: Element,
): Element[] | undefined {
  const { top, bottom } = scroller.getBoundingClientRect();
  const anchors = busyElements().filter((busy) => {
    const { y } = busy.getBoundingClientRect();
    const isInUse = busy !== document.activeElement || busy.matches('.field *, .pressed');
    if (!isInUse || !scroller.contains(busy) || y < top || y > bottom) return false;
    return ![...unsteady].some((row) => row.contains(busy));
  });
  // At the very top, rows that arrive above should be seen.
  if (scroller.scrollTop > 0)
    for (const each of inView(scroller, top, unsteady))
      if (anchors.push(sorted?.contains(each) ? sorted : each) > SPARE_ANCHORS) break;
  if (sorted) anchors.push(sorted);
  return anchors.length > 0 ? anchors : undefined;
}

/** Gives the function that scrolls the first of these that is still there back to where it is now. */
export function holdStill(scroller: Element, anchors: readonly Element[]): () => void {
  const placeOf = (anchor: Element): number =>
    anchor.getBoundingClientRect().top - anchor.scrollTop - scroller.getBoundingClientRect().top;
  const places = anchors.map(placeOf);
  return () => {
    const at = anchors.findIndex(({ isConnected }) => isConnected);
    const anchor = anchors[at];
    const drift = anchor ? placeOf(anchor) - (places[at] ?? 0) : 0;
    if (Math.abs(drift) >= 1) scroller.scrollTop += drift;
  };
}
