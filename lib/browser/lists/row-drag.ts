// A row that follows a pointer, while the others make room. Only the program changes their order.
import type { Gesture } from '../input/gestures';
import { showRefusal } from '../input/intent';
import { forgetPlaces } from '../input/places';
import { isSameList } from '../../protocol/values';
import { SCROLLERS } from '../rendering/place';

/** How long a dropped row waits for the program's new order, before it goes back. */
const ANSWER_MS = 3000;
/** This near to an edge, a row scrolls its list, by up to so many pixels in a frame. */
const EDGE_PX = 48;
const SCROLL_PX = 12;

/** Calls back when the rows around this one next change, unless that takes too long. */
export function onceMoved(row: HTMLElement, then: () => void): void {
  const list = row.parentElement?.closest(':not(.block)') ?? row;
  const observer = new MutationObserver((records) => {
    if (!records.some(({ target }) => target === list || (target as Element).matches('.block')))
      return;
    observer.disconnect();
    then();
  });
  observer.observe(list, { childList: true, subtree: true });
  setTimeout(() => observer.disconnect(), ANSWER_MS);
}

type Shift = readonly [x: number, y: number];

/** How far the box at `at` moves if the one at `from` is put at `to`. Boxes may differ in height. */
function shiftOf(boxes: readonly DOMRect[], at: number, from: number, to: number): Shift {
  const way = Math.sign(to - from);
  const isPassed = (at - from) * way > 0 && (to - at) * way >= 0;
  if (at !== from && !isPassed) return [0, 0];
  const isColumn = boxes[0]?.left === boxes[1]?.left;
  const pair = at === from ? [from, to] : isColumn ? [from + way, from] : [at, at - way];
  const [old, now] = pair.map((index) => boxes[index]) as [DOMRect, DOMRect];
  const edge = way > 0 === (at === from) ? 'bottom' : 'top';
  return [now.left - old.left, now[edge] - old[edge]];
}

function scrollerOf(row: HTMLElement): Element {
  const around = row.parentElement?.closest<HTMLElement>(SCROLLERS);
  if (!around) return row;
  return around.scrollHeight > around.clientHeight + 1 ? around : scrollerOf(around);
}

const translate = ([x, y]: Shift): string => `translate(${x}px, ${y}px)`;

/** `drop` is given the row's new place. If the rows change meanwhile, the drag ends and shows that. */
export function dragRow(
  row: HTMLElement,
  rowsNow: () => HTMLElement[],
  down: PointerEvent,
  drop: (place: number) => void,
): Gesture {
  const rows = rowsNow();
  for (const each of rows) for (const animation of each.getAnimations()) animation.finish();
  const boxes = rows.map((each) => each.getBoundingClientRect());
  const from = rows.indexOf(row);
  const slots = rows.map((_, at) => shiftOf(boxes, from, from, at));
  const scroller = scrollerOf(row);
  const { scrollTop: start } = scroller;
  let [pointer, to] = [down, from];
  let frame: number | undefined = requestAnimationFrame(scroll);

  function follow(): void {
    if (frame === undefined) return;
    if (!isSameList(rows, rowsNow())) return (stop(), showRefusal(pointer));
    const within = (axis: 0 | 1, wanted: number): number =>
      Math.max(
        Math.min(...slots.map((slot) => slot[axis])),
        Math.min(Math.max(...slots.map((slot) => slot[axis])), wanted),
      );
    const x = within(0, pointer.x - down.x);
    const y = within(1, pointer.y - down.y + scroller.scrollTop - start);
    const distances = slots.map(([left, top]) => Math.hypot(left - x, top - y));
    const nearest = distances.indexOf(Math.min(...distances));
    if (nearest !== to)
      rows.forEach((each, at) => {
        const shift = shiftOf(boxes, at, from, nearest);
        each.classList.add('yielding');
        each.style.transform = shift.some(Boolean) ? translate(shift) : '';
      });
    to = nearest;
    row.style.transform = translate([x, y]);
  }

  function scroll(): void {
    frame = requestAnimationFrame(scroll);
    const { top, bottom } = scroller.getBoundingClientRect();
    const way = Math.sign(pointer.y - down.y);
    const depth = EDGE_PX - (way > 0 ? bottom - pointer.y : pointer.y - top);
    const hasFurther = rows[to + way] !== undefined;
    if (depth > 0 && hasFurther)
      scroller.scrollTop += way * SCROLL_PX * Math.min(1, depth / EDGE_PX);
    follow();
  }

  function stop(): void {
    if (frame !== undefined) cancelAnimationFrame(frame);
    frame = undefined;
    row.classList.remove('lifted');
    for (const each of rows) {
      each.classList.remove('yielding');
      each.style.transform = '';
    }
  }

  /** As animations, which end by themselves, and from which the list's own glide takes over. */
  function awaitAnswer(): void {
    const waits = rows.flatMap((each, at) => {
      const shift = shiftOf(boxes, at, from, to);
      const transform = [translate(shift), translate(shift), 'none'];
      return shift.some(Boolean) ? each.animate({ transform, offset: [0, 0.94] }, ANSWER_MS) : [];
    });
    onceMoved(row, () => waits.forEach((wait) => wait.cancel()));
  }

  row.classList.add('lifted');
  return {
    move(event) {
      pointer = event;
      follow();
    },
    end(isLift) {
      follow();
      const isDropped = isLift && frame !== undefined && to !== from;
      stop();
      if (!isDropped) return;
      awaitAnswer();
      forgetPlaces();
      drop(to);
    },
  };
}
