// Children that come, go and move while the user looks on: the view stays put, and rows glide.
import { findAnchor, holdStill, visibleIn } from './anchor';
import { rowsIn, setRows } from './blocks';
import { longestRise } from '../rendering/children';
import { busyElements, rememberScroll, restoreScroll, SCROLLERS } from '../rendering/place';
import type { Mounted } from '../rendering/mounted';
import { showWindow } from './window';
import './list.css';

const MOTION = { duration: 180, easing: 'ease-out', id: 'rows' };
/** Measuring after a change lays the page out, so only so many lists move in one go. */
const MAX_MOVING = 4;
/** More blocks than this in one change are unlikely to be all in view. */
const FEW_BLOCKS = 2;

const lessMotion = matchMedia('(prefers-reduced-motion: reduce)');

/** What was where before the changes that have come in one go. */
const anchors = new Map<Element, (() => void) | undefined>();
const moving = new Map<HTMLElement, Before>();
let isDue = false;

interface Before {
  readonly arrivals: Set<Element>;
  readonly visible: ReadonlyMap<HTMLElement, DOMRect>;
}

const shift = (from: DOMRect, to: DOMRect): string =>
  `translate(${from.x - to.x}px, ${from.y - to.y}px)`;

/** A long list skips what has just been put in, and would lay the frame out again on finding it in view. */
function layOutAtOnce({ style }: HTMLElement): void {
  style.contentVisibility = 'visible';
  setTimeout(() => (style.contentVisibility = ''), 2 * MOTION.duration);
}

/** Shows a row that has left for a moment longer, as a picture that takes no input. */
function haunt(holder: HTMLElement, row: HTMLElement, { width, height }: DOMRect): void {
  for (const each of [row, ...row.querySelectorAll('[data-id]')]) each.removeAttribute('data-id');
  Object.assign(row, { inert: true, ariaHidden: 'true' }).classList.add('leaving');
  Object.assign(row.style, { width: `${width}px`, height: `${height}px` });
  if (holder.matches('.many')) layOutAtOnce(row);
  holder.append(row);
}

function glide({ arrivals, visible }: Before, holder: HTMLElement): void {
  // A table's row has no columns outside its table.
  const left = [...visible].filter(([row]) => !row.isConnected && row.localName !== 'tr');
  for (const [row, box] of left) haunt(holder, row, box);
  // Measured only now, so that the page is laid out once.
  const now = visibleIn(holder);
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
    if (arrivals.has(row)) row.animate({ opacity: [0, 1] }, MOTION);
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

/** The rows that leave, and the fewest that can be said to move. */
function unsteadyOf(rows: readonly HTMLElement[], children: readonly HTMLElement[]): Set<Element> {
  const places = new Map<Element, number>();
  children.forEach((child, place) => places.set(child, place));
  const before = rows.map((row) => places.get(row) ?? -1);
  const inOrder = longestRise(before.filter((place) => place >= 0));
  return new Set(rows.filter((_, at) => !inOrder.has(before[at] as number)));
}

function change(holder: HTMLElement, children: readonly HTMLElement[], glides: boolean): void {
  if (!holder.isConnected || holder.closest('[hidden]')) return void setRows(holder, children);
  if (!isDue) queueMicrotask(settle);
  isDue = true;
  if (glides && !lessMotion.matches && moving.size < MAX_MOVING && !moving.has(holder)) {
    const visible = visibleIn(holder);
    moving.set(holder, { arrivals: new Set(), visible });
    for (const row of visible.keys()) for (const each of row.getAnimations()) each.finish();
  }
  const arrivals = moving.get(holder)?.arrivals;
  for (const child of children) if (!child.parentNode) arrivals?.add(child);
  const unsteady = unsteadyOf(rowsIn(holder), children);
  // When rows are sorted again, none of them says where the user is. The scroll does.
  const movers = children.filter((child) => unsteady.has(child)).length;
  const isSorted =
    movers > (holder.previousElementSibling?.querySelector(':scope > tr > [aria-sort]') ? 0 : 1);
  for (let at = holder.closest(SCROLLERS); at; at = at.parentElement?.closest(SCROLLERS) ?? null) {
    if (anchors.has(at)) continue;
    const anchor = findAnchor(at, unsteady, isSorted ? holder : undefined);
    anchors.set(at, anchor && holdStill(at, anchor));
  }
  // Usually only these move, but all the others may if the user is busy with one of these.
  const isBusy = busyElements().some((busy) => [...unsteady].some((row) => row.contains(busy)));
  const moved = isBusy ? [holder] : [...unsteady];
  moved.forEach(rememberScroll);
  const blocks = setRows(holder, children);
  if (blocks.length <= FEW_BLOCKS) blocks.forEach(layOutAtOnce);
  moved.forEach(restoreScroll);
}

export type Place = (holder: HTMLElement, children: readonly HTMLElement[]) => void;

/** For the rows of a list that is new. */
export const placeRows: Place = setRows;

/** For the rows of a list that is showing. */
export const moveRows: Place = (holder, rows) => change(holder, rows, true);

/** Places the rows of a list or table that has a window, and says whether it has one. */
export const placeWindow = (host: Mounted, place: Place): boolean =>
  showWindow(host, place === moveRows ? swapParts : place, setRows);

/** For any other children. */
export const swapParts: Place = (holder, parts) => change(holder, parts, false);
