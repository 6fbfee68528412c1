// Puts elements in order. One that is moved loses its focus, its finger and its scroll, so as few
// move as can, and never one that the user is busy with.
import { busyElements } from './place';

/** The longest selection of places that is in rising order. */
export function longestRise(places: readonly number[]): Set<number> {
  const ends: number[] = [];
  const before: (number | undefined)[] = [];
  for (const place of places) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as number) < place) low = middle + 1;
      else high = middle;
    }
    before[place] = ends[low - 1];
    ends[low] = place;
  }
  const rise = new Set<number>();
  for (let place = ends.at(-1); place !== undefined; place = before[place]) rise.add(place);
  return rise;
}

/** Several times faster than spreading `children`, which shows in a list of 1,000 rows. */
export function childrenOf(parent: Element): HTMLElement[] {
  const children: HTMLElement[] = [];
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling)
    children.push(child as HTMLElement);
  return children;
}

/** Makes `children` those of `parent`. The last two arguments are for one that keeps them in blocks. */
export function setChildren(
  parent: HTMLElement,
  children: readonly HTMLElement[],
  present = childrenOf(parent),
  insert = (child: HTMLElement, next: Element | null): unknown => parent.insertBefore(child, next),
): void {
  const wanted = new Map<Element, number>();
  children.forEach((child, place) => wanted.set(child, place));
  let places: number[] = [];
  for (const child of present) {
    const place = wanted.get(child);
    if (place === undefined) child.remove();
    else places.push(place);
  }
  for (const busy of busyElements()) {
    let child: Element | null = busy;
    while (child && !wanted.has(child)) child = child.parentElement;
    const fixed = (child && wanted.get(child)) ?? -1;
    const at = places.indexOf(fixed);
    // Whatever has to get past it must move.
    if (at >= 0) places = places.filter((place, index) => index < at === place < fixed);
  }
  const staying = longestRise(places);
  children.reduceRight<Element | null>((next, child, place) => {
    if (!staying.has(place)) insert(child, next);
    return child;
  }, null);
}
