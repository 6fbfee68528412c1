// Laying out hundreds of changed labels takes a slow phone longer than a frame, and taps would
// wait behind it. So a flood is shown in short rounds, the most urgent first, with rests between.
import type { Widget } from './widget';

/** How many changes in a frame are no flood. It is also the smallest round. */
const TRICKLE = 32;
/** How long a round should take. The rest after it is twice what it took. */
const ROUND_MS = 10;
/** A flood gives way for this long to a tap and its answer, unless it has already waited long. */
const TAP_MS = 100;
/** A change after so long without one is news, and goes ahead of the flood. */
const QUIET_MS = 250;
/** How much more urgent a widget is for being on the screen. */
const ON_SCREEN = 30;

interface Turn {
  changedAt: number;
  shownAt: number;
  urgency: number;
}

const turns = new WeakMap<Widget, Turn>();
const waiting = new Map<Widget, Turn>();
let roundSize = 2 * TRICKLE;
let shownAtOnce = 0;
let hasMoved = true;
let frame: number | undefined;
let [roundAt, restUntil, lookedAt] = [0, 0, 0];

function look([{ el }, turn]: [Widget, Turn]): void {
  const { top, bottom } = el.getBoundingClientRect();
  turn.urgency = bottom > 0 && top < innerHeight ? ON_SCREEN : 1;
}

function showRound(): void {
  roundAt = performance.now();
  // Looking at all of them costs more than a round, so it is done only when the page has moved.
  if (hasMoved && waiting.size > roundSize && roundAt - lookedAt > QUIET_MS) {
    [...waiting].forEach(look);
    [hasMoved, lookedAt] = [false, roundAt];
  }
  const start = performance.now();
  const score = ({ shownAt, urgency }: Turn): number => (start - shownAt) * urgency;
  const round = [...waiting].sort(([, a], [, b]) => score(b) - score(a)).slice(0, roundSize);
  for (const [widget, turn] of round) {
    waiting.delete(widget);
    turn.shownAt = start;
    widget.update();
  }
  round.forEach(look); // which also lays out now what the frame would, so that it is timed
  const took = performance.now() - start;
  if (took > ROUND_MS) roundSize = Math.max(TRICKLE, Math.ceil(round.length * 0.8));
  else if (waiting.size > 0) roundSize = Math.ceil(roundSize * 1.25);
  restUntil = start + 3 * took;
}

function nextFrame(): void {
  shownAtOnce = 0;
  if (waiting.size > 0 && performance.now() >= restUntil) showRound();
  frame = waiting.size > 0 ? requestAnimationFrame(nextFrame) : undefined;
}

/** Updates a widget at once or, on a page that is flooded, within the next frames. */
export function pace(widget: Widget): void {
  const now = performance.now();
  let turn = turns.get(widget);
  if (!turn) turns.set(widget, (turn = { changedAt: -Infinity, shownAt: 0, urgency: ON_SCREEN }));
  const mayGoNow = waiting.size === 0 || now - turn.changedAt > QUIET_MS;
  turn.changedAt = now;
  frame ??= requestAnimationFrame(nextFrame);
  if (mayGoNow && shownAtOnce++ < TRICKLE) widget.update();
  else waiting.set(widget, turn);
}

/** For when the page is about to be measured, switched or replaced. */
export function catchUp(): void {
  for (const widget of waiting.keys()) widget.update();
  waiting.clear();
  hasMoved = true;
}

addEventListener('scroll', () => (hasMoved = true), true);
for (const type of ['pointerdown', 'pointerup']) {
  addEventListener(
    type,
    () => (restUntil = Math.min(performance.now() + TAP_MS, roundAt + 3 * TAP_MS)),
    true,
  );
}
