// Lays out a long list of which the page has only some rows. Empty gaps stand for the others, so the
// scroll bar covers them all.
import type { RowPlaces } from '../../protocol/nodes/containers';
import { h } from '../rendering/dom';
import { busyElements } from '../rendering/place';
import { type Mark, offsetOf, placeAt } from './ruler';

export interface PlacedRow {
  readonly place: number;
  readonly boxes: readonly HTMLElement[];
}

/** A row, or a gap that stands for `count` of them. */
interface Piece extends PlacedRow {
  readonly count?: number;
}

/** Firefox cannot lay out a box of more than 17 million pixels. */
const MAX_HEIGHT_PX = 8e6;
/** How much a gap may be stretched or squeezed to keep the view still. */
const MAX_STRETCH = 1.5;
/** A row that the user is busy with holds the view, unless it moves further than this. */
const NEAR_ROWS = 10;

function scrollerOf(holder: Element): Element | undefined {
  for (let at: Element | null = holder; at; at = at.parentElement)
    if (at.scrollHeight > at.clientHeight && /auto|scroll/.test(getComputedStyle(at).overflowY))
      return at;
  return undefined;
}

export class WindowLayout {
  private pieces: Piece[] = [];
  private places: RowPlaces = { total: 0, shift: 0, runs: [] };
  private readonly gaps: HTMLElement[] = [];
  /** As last measured, with the `shift` and the rows of then. */
  private measured = { marks: [] as Mark[], shift: 0, pieces: this.pieces };
  private rowPx = 48;
  private measurings = 0;

  constructor(private readonly holder: HTMLElement) {}

  /** The places at the top and the bottom of the screen. Undefined while the list does not show. */
  get view(): [top: number, bottom: number] | undefined {
    const { marks, shift } = this.measured;
    if (marks.length === 0 || !this.isShowing) return undefined;
    const { origin } = this;
    const at = (y: number): number => placeAt(marks, y - origin) + this.places.shift - shift;
    return [at(this.viewTop), at(innerHeight)];
  }

  /** For the same rows under a new `shift`, as a new layout brings. */
  forgetShift(): void {
    this.measured.shift = 0;
  }

  /** Has `put` place the rows and their gaps, and keeps the view where it is. */
  show(rows: readonly PlacedRow[], places: RowPlaces, put: (boxes: HTMLElement[]) => void): void {
    const pieces: Piece[] = [];
    let [next, gaps] = [0, 0];
    for (const row of [...rows, { place: places.total, boxes: [] }]) {
      if (row.place > next)
        pieces.push({ place: next, count: row.place - next, boxes: [this.gap(gaps++)] });
      pieces.push(row);
      next = row.place + 1;
    }
    [this.pieces, this.places] = [pieces, places];
    this.holdStill(() => put(pieces.flatMap(({ boxes }) => boxes)));
  }

  /** Makes a change, or catches up with one that has happened since the last measuring. */
  holdStill(change?: () => void): void {
    const anchor = this.isShowing ? this.findAnchor() : undefined;
    this.sizeGaps();
    change?.();
    if (!this.isShowing) return;
    this.measure();
    if (this.learnRowHeight()) {
      this.sizeGaps();
      this.measure();
    }
    if (!anchor) return;
    const offset = offsetOf(this.measured.marks, anchor.place);
    const drift = this.origin + offset - anchor.y;
    if (Math.abs(drift) < 0.5) return;
    // Setting the scroll would stop a fling on iOS, so the gaps above take the drift if they can.
    const above = this.pieces.filter(({ count, place }) => count && place < anchor.place);
    const rows = above.reduce(
      (sum, { place, count = 0 }) => sum + Math.min(count, anchor.place - place),
      0,
    );
    const stretch = 1 - drift / (rows * this.gapRowPx);
    const scroller = scrollerOf(this.holder);
    if (stretch < MAX_STRETCH && stretch > 1 / MAX_STRETCH) this.sizeGaps(above, stretch);
    else if (scroller) scroller.scrollTop += drift;
    this.measure();
  }

  private get isShowing(): boolean {
    return this.holder.offsetWidth > 0;
  }

  /** Where on the screen the list starts. */
  private get origin(): number {
    return this.holder.getBoundingClientRect().top - this.holder.scrollTop;
  }

  private get viewTop(): number {
    return Math.max(0, scrollerOf(this.holder)?.getBoundingClientRect().top ?? 0);
  }

  private get gapRowPx(): number {
    return Math.min(this.rowPx, MAX_HEIGHT_PX / this.places.total);
  }

  private gap(at: number): HTMLElement {
    const tag = this.holder.localName === 'tbody' ? 'tr' : 'div';
    return (this.gaps[at] ??= h(`${tag}.gap`, { ariaHidden: 'true' }));
  }

  private sizeGaps(pieces = this.pieces, stretch = 1): void {
    for (const { count, boxes } of pieces)
      if (count) boxes[0]!.style.height = `${count * this.gapRowPx * stretch}px`;
  }

  /** The place that is to stay where it is on the screen. At the top of the list there is none. */
  private findAnchor(): { place: number; y: number } | undefined {
    const { origin, viewTop, places } = this;
    const { marks, shift, pieces } = this.measured;
    const [total = 0, height = 0] = marks.at(-1) ?? [];
    if (viewTop - origin >= height)
      return total ? { place: places.total, y: origin + height } : undefined;
    const moved = places.shift - shift;
    for (const busy of busyElements()) {
      const holds = ({ boxes, count }: Piece): boolean =>
        !count && boxes.some((box) => box.contains(busy));
      const [before, now] = [pieces.find(holds), this.pieces.find(holds)];
      if (!before || !now || Math.abs(now.place - before.place - moved) > NEAR_ROWS) continue;
      const y = origin + offsetOf(marks, before.place);
      const isInUse = busy !== document.activeElement || busy.matches('.field *');
      if (isInUse && y > viewTop && y < innerHeight) return { place: now.place, y };
    }
    const place = placeAt(marks, viewTop - origin) + moved;
    return viewTop > origin && place < places.total ? { place, y: viewTop } : undefined;
  }

  private measure(): void {
    const { origin, pieces, places } = this;
    const marks: Mark[] = [];
    let bottom = origin;
    // A row reaches from the end of the one before it, so that its margin is part of it.
    for (const { place, boxes } of pieces) {
      marks.push([place, bottom - origin]);
      for (const box of boxes) if (!box.hidden) ({ bottom } = box.getBoundingClientRect());
    }
    this.measured = { marks, shift: places.shift, pieces };
  }

  /** Says whether the guess at the height of a row has changed. */
  private learnRowHeight(): boolean {
    const { marks } = this.measured;
    const heights = this.pieces.flatMap(({ count }, at) =>
      count || !marks[at + 1] || at === 0 ? [] : marks[at + 1]![1] - marks[at]![1],
    );
    const mean = heights.reduce((sum, height) => sum + height, 0) / heights.length;
    const step = (mean - this.rowPx) / ++this.measurings;
    if (!(mean > 0 && Math.abs(step) > 0.01)) return false;
    this.rowPx += step;
    return true;
  }
}
