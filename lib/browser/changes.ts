// Children that come, go and move while the user looks on: the view stays put, and rows glide.
import { findAnchor, holdStill, visibleAmong } from './anchor';
import { longestRise, setChildren } from './children';
import { rememberScroll, restoreScroll, SCROLLERS } from './place';
import './styles/list.css';

const MOTION = { duration: 180, easing: 'ease-out', id: 'rows' };
/** Measuring after a change lays the page out, so only so many lists move in one go. */
const MAX_MOVING = 4;

const lessMotion = matchMedia('(prefers-reduced-motion: reduce)');

/** What was where before the changes that have come in one go. */
const anchors = new Map<Element, (() => void) | undefined>();
const moving = new Map<HTMLElement, Before>();
let isDue = false;

interface Before {
  readonly all: ReadonlySet<Element>;
  readonly visible: ReadonlyMap<HTMLElement, DOMRect>;
}

const rowsOf = (holder: Element): HTMLElement[] =>
  ([...holder.children] as HTMLElement[]).filter((row) => !row.hidden && !row.inert);

const shift = (from: DOMRect, to: DOMRect): string =>
  `translate(${from.x - to.x}px, ${from.y - to.y}px)`;

/** Shows a row that has left for a moment longer, as a picture that takes no input. */
function haunt(holder: HTMLElement, row: HTMLElement, { width, height }: DOMRect): void {
  for (const each of [row, ...row.querySelectorAll('[data-id]')]) each.removeAttribute('data-id');
  Object.assign(row, { inert: true, ariaHidden: 'true' }).classList.add('leaving');
  Object.assign(row.style, { width: `${width}px`, height: `${height}px` });
  holder.append(row);
}

function glide({ all, visible }: Before, holder: HTMLElement): void {
  const now = visibleAmong(rowsOf(holder));
  // A table's row has no columns outside its table.
  const left = [...visible].filter(([row]) => !row.isConnected && row.localName !== 'tr');
  for (const [row, box] of left) haunt(holder, row, box);
  const places = left.map(([row, box]) => shift(box, row.getBoundingClientRect()));
  left.forEach(([row], at) => {
    const frames = { opacity: [1, 0, 0], transform: [places[at] ?? '', places[at] ?? ''] };
    row.animate(frames, MOTION).onfinish = () => row.remove();
  });
  let last: string | undefined;
  for (const [row, box] of now) {
    const from = visible.get(row);
    if (from) last = Math.hypot(from.x - box.x, from.y - box.y) < 1 ? undefined : shift(from, box);
    // One that slides into view goes along with the one before it.
    if (!all.has(row)) row.animate({ opacity: [0, 1] }, MOTION);
    else if (last) row.animate({ transform: [last, 'none'] }, MOTION);
  }
}

function settle(): void {
  isDue = false;
  for (const restore of anchors.values()) restore?.();
  moving.forEach(glide);
  anchors.clear();
  moving.clear();
}

function change(holder: HTMLElement, children: readonly HTMLElement[], glides: boolean): void {
  if (!holder.isConnected || holder.closest('[hidden]')) return setChildren(holder, children);
  if (!isDue) queueMicrotask(settle);
  isDue = true;
  const rows = rowsOf(holder);
  if (glides && !lessMotion.matches && moving.size < MAX_MOVING && !moving.has(holder)) {
    const visible = visibleAmong(rows);
    moving.set(holder, { all: new Set(rows), visible });
    for (const row of visible.keys()) for (const each of row.getAnimations()) each.finish();
  }
  const places = new Map(children.map((child, place) => [child, place]));
  const inOrder = longestRise(rows.flatMap((row) => places.get(row) ?? []));
  const unsteady = new Set<Element>(rows.filter((row) => !inOrder.has(places.get(row) ?? -1)));
  for (let at = holder.closest(SCROLLERS); at; at = at.parentElement?.closest(SCROLLERS) ?? null) {
    if (anchors.has(at)) continue;
    const anchor = findAnchor(at, unsteady);
    anchors.set(at, anchor && holdStill(at, anchor));
  }
  const hasScrollers = unsteady.size > 0 && holder.querySelector(SCROLLERS);
  if (hasScrollers) rememberScroll(holder);
  setChildren(holder, children);
  if (hasScrollers) restoreScroll(holder);
}

/** For the rows of a list. */
export const moveRows: typeof setChildren = (holder, rows) => change(holder, rows, true);

/** For any other children. */
export const swapParts: typeof setChildren = (holder, parts) => change(holder, parts, false);
