// Tells the server which rows of a long list the page needs: those near the view, and those in use.
import { hasDraft } from '../../client/kept';
import type { Screen } from '../../client/screen';
import type { LayoutNode } from '../../protocol/nodes';
import type { RowPlaces } from '../../protocol/nodes/containers';
import { linkState$ } from '../link/state';
import { setAttribute } from '../rendering/dom';
import { boxesOf, type Mounted } from '../rendering/mounted';
import { busyElements } from '../rendering/place';
import { type PlacedRow, WindowLayout } from './window-layout';

/** The rows to have on either side of the view. More are asked for when half of them are left. */
const SPARE_ROWS = 40;
/** While the view moves, the rows that it will reach within this time are asked for too. */
const AHEAD_MS = 400;
const MAX_AHEAD_ROWS = 100;
/** The least time between two requests that only tell of the view. */
const PAUSE_MS = 40;

/** A row's open menu, its upload, and the mark on the row that was selected last. */
const IN_USE = '[aria-expanded=true], .transfer, [aria-current]';

interface Row extends PlacedRow {
  readonly node: LayoutNode;
}

const placesOf = (node?: LayoutNode): RowPlaces | undefined =>
  node?.kind === 'list' ? node.window : undefined;

function isInUse({ node, boxes }: Row, screen: Screen, busy: readonly Element[]): boolean {
  const isUsed = (box: Element): boolean =>
    busy.some((each) => box.contains(each)) || box.matches(IN_USE) || !!box.querySelector(IN_USE);
  return boxes.some(isUsed) || (screen.drafts.size > 0 && hasDraft(screen, node));
}

/** Tells a screen reader how many rows there are, and which these are. Without a total, it need not be told. */
function number(holder: HTMLElement, rows: readonly Row[], total?: number): void {
  const table = holder.localName === 'tbody' ? holder.closest('table') : null;
  const plus = (place: number, count: number): number | undefined => total && place + count;
  if (table) {
    setAttribute(table, 'aria-rowcount', plus(total ?? 0, 1));
    if (table.rows[0]) setAttribute(table.rows[0], 'aria-rowindex', plus(0, 1));
    for (const { boxes, place } of rows)
      for (const box of boxes) setAttribute(box, 'aria-rowindex', plus(place, 2));
    return;
  }
  // A box that has a role of its own, or shares its row, cannot be an item of a list.
  const isItem = ({ boxes }: Row): boolean =>
    boxes.length < 2 && boxes.every((box) => box.matches('div:not([role]), [role=listitem]'));
  const isList = total !== undefined && rows.every(isItem);
  setAttribute(holder, 'role', isList ? 'list' : undefined);
  for (const { boxes, place } of rows)
    for (const box of boxes) {
      if (!isList && !box.matches('[role=listitem]')) continue;
      setAttribute(box, 'role', isList ? 'listitem' : undefined);
      setAttribute(box, 'aria-setsize', isList ? total : undefined);
      setAttribute(box, 'aria-posinset', isList ? place + 1 : undefined);
    }
}

class RowWindow {
  private readonly layout: WindowLayout;
  private rows: readonly Row[] = [];
  private boxes = new Set<HTMLElement>();
  /** The last request. Its places are less the `shift`, so that they stay true. */
  private asked: { start: number; end: number; first: number; keep: string } | undefined;
  private seen = { top: 0, at: 0 };
  private askedAt = 0;
  private pause: ReturnType<typeof setTimeout> | undefined;
  private resized: number | undefined;
  private readonly resizing = new ResizeObserver(() => {
    this.resized ??= requestAnimationFrame(() => {
      this.resized = undefined;
      this.layout.holdStill();
      this.look();
    });
  });
  /** A gap may also come into view because what is above the list has gone. */
  private readonly showing = new IntersectionObserver(() => this.look());

  constructor(
    private readonly holder: HTMLElement,
    private readonly screen: Screen,
    private list: LayoutNode,
  ) {
    this.layout = new WindowLayout(holder);
    this.resizing.observe(holder);
  }

  show(
    list: LayoutNode,
    rows: Row[],
    places: RowPlaces,
    put: (boxes: HTMLElement[]) => void,
  ): void {
    if (list !== this.list) {
      this.forgetRequest();
      this.layout.forgetShift();
    }
    [this.list, this.rows] = [list, rows];
    this.layout.show(rows, places, (boxes) => {
      put(boxes);
      this.watch(new Set(boxes));
    });
    number(this.holder, rows, places.total);
    requestAnimationFrame(() => this.look());
  }

  forgetRequest(): void {
    this.asked = undefined;
  }

  /** Asks for other rows, if the view or what is in use has changed. */
  look(): void {
    const { holder, screen, asked } = this;
    if (!holder.isConnected && screen.nodes.get(this.list.id)?.[0] !== this.list) return this.end();
    const [{ view }, places] = [this.layout, placesOf(this.list)];
    if (!view || !places) return;
    const { shift, total } = places;
    const now = performance.now();
    const moved = view[0] - shift - this.seen.top;
    // A jump, as by the scroll bar, says nothing of where the view goes next.
    const speed =
      Math.abs(moved) > 2 * MAX_AHEAD_ROWS ? 0 : moved / Math.max(PAUSE_MS, now - this.seen.at);
    const ahead = Math.min(MAX_AHEAD_ROWS, Math.abs(speed) * AHEAD_MS);
    const around = (spare: number): [number, number] => [
      Math.max(0, Math.floor(view[0] - spare - (speed < 0 ? ahead : 0))) - shift,
      Math.min(total, Math.ceil(view[1] + spare + (speed > 0 ? ahead : 0))) - shift,
    ];
    const [from, to] = around(SPARE_ROWS / 2);
    const isCovered = asked !== undefined && from >= asked.start && to <= asked.end;
    const [start, end] = isCovered ? [asked.start, asked.end] : around(SPARE_ROWS);
    const first = Math.max(0, Math.floor(view[0])) - shift;
    const busy = busyElements();
    const keep = this.rows.flatMap((row) => (isInUse(row, screen, busy) ? row.node.id : []));
    clearTimeout(this.pause);
    if (keep.join() === asked?.keep) {
      if (isCovered && first === asked.first) return;
      const waitMs = this.askedAt + PAUSE_MS - now;
      if (waitMs > 0) return void (this.pause = setTimeout(() => this.look(), waitMs));
    }
    this.asked = { start, end, first, keep: keep.join() };
    this.seen = { top: view[0] - shift, at: (this.askedAt = now) };
    screen.send({
      type: 'Window',
      id: this.list.id,
      start: Math.max(0, start + shift),
      count: Math.max(0, end - start),
      first: first + shift,
      shift,
      keep,
    });
  }

  end(): void {
    windows.delete(this.holder);
    clearTimeout(this.pause);
    this.resizing.disconnect();
    this.showing.disconnect();
    if (this.resized) cancelAnimationFrame(this.resized);
    this.holder.classList.remove('windowed');
    number(this.holder, this.rows);
  }

  private watch(boxes: Set<HTMLElement>): void {
    const observerOf = (box: Element): ResizeObserver | IntersectionObserver =>
      box.matches('.gap') ? this.showing : this.resizing;
    for (const box of this.boxes) if (!boxes.has(box)) observerOf(box).unobserve(box);
    for (const box of boxes) if (!this.boxes.has(box)) observerOf(box).observe(box);
    this.boxes = boxes;
  }
}

const windows = new Map<HTMLElement, RowWindow>();
const lookAtAll = (): void => windows.forEach((each) => each.look());

// After the event has been handled, so that what it has begun counts as in use.
for (const type of ['pointerdown', 'pointerup', 'focusin', 'focusout', 'input'])
  addEventListener(type, () => windows.size > 0 && setTimeout(lookAtAll), true);
for (const type of ['scroll', 'resize']) addEventListener(type, lookAtAll, true);
// A request that was on its way may have been lost.
linkState$.subscribe(() => {
  windows.forEach((each) => each.forgetRequest());
  setTimeout(lookAtAll);
});

/**
 * Places the rows of a list or table that has a window, and says whether it has one. `place` puts
 * rows in order as any list does, and `put` does so with no regard for the view.
 */
export function showWindow(
  host: Mounted,
  place: (holder: HTMLElement, boxes: HTMLElement[]) => unknown,
  put: typeof place,
): boolean {
  const { model, widget, node, children } = host;
  const list = node?.kind === 'table' ? children.at(-1) : host;
  const [holder, places] = [widget?.holder, placesOf(list?.node)];
  let window = holder && windows.get(holder);
  if (!places || !holder || !model || !list?.node) return (window?.end(), false);
  const all = places.runs.flatMap(([start, count]) =>
    Array.from({ length: count }, (_, at) => start + at),
  );
  const rows = list.children.flatMap((row, at) =>
    row.node ? { node: row.node, place: all[at] ?? 0, boxes: boxesOf([row]) } : [],
  );
  // Until it has been measured, a list that has only now become long keeps its view as any does.
  const arrange = window ? put : place;
  if (window) holder.classList.remove('many');
  windows.set(holder, (window ??= new RowWindow(holder, model.screen, list.node)));
  window.show(list.node, rows, places, (boxes) => {
    holder.classList.remove('many');
    holder.classList.add('windowed');
    arrange(holder, boxes);
  });
  return true;
}
