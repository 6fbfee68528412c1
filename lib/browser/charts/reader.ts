// Reading a chart's values at one x, with a finger, a mouse or the arrow keys. The style sheet
// leaves upright swipes to the browser, which then cancels the pointer, so a scroll is not taken.
import { indexAt, valueAt } from '../../protocol/lines';
import { shareOf } from '../../protocol/values';
import { h, setText, setVariable } from '../rendering/dom';
import { type Figure, formatOnLine } from './figure';
import { swatchOf } from './pens';
import type { Plot } from './plot';

export interface Reader {
  /** The chart has been drawn anew. */
  show(figure: Figure): void;
  destroy(): void;
}

/** A pointer reads the nearest point within this distance, and else the lines where it is. */
const SNAP_PX = 16;
/** Height counts for little in that distance, but enough to pick a peak out of its neighbours. */
const HEIGHT_WEIGHT = 0.1;
/** A finger that has moved this far sideways has not come to scroll. */
const SIDEWAYS_PX = 8;

function xUnder({ lines, x, y }: Figure, box: DOMRect, pointer: PointerEvent): number {
  const perPixel = (x.high - x.low) / box.width;
  const under = x.low + shareOf(pointer.x, box.left, box.right) * (x.high - x.low);
  let [best, least] = [under, Infinity];
  for (const { items, side } of lines) {
    const last = indexAt(items, under + SNAP_PX * perPixel);
    for (let at = indexAt(items, under - SNAP_PX * perPixel) + 1; at <= last; at++) {
      const [itsX, value] = items[at]!;
      if (value === null) continue;
      const itsY = box.bottom - shareOf(y[side]!.place(value), 0, 1) * box.height;
      const distance = Math.hypot((itsX - under) / perPixel, (itsY - pointer.y) * HEIGHT_WEIGHT);
      if (distance < least) [best, least] = [itsX, distance];
    }
  }
  if (least < Infinity) return best;
  // Digits that are finer than a pixel would mean nothing.
  const grain = 10 ** Math.ceil(Math.log10(perPixel));
  const isWhole = lines.every(({ items }) => items.every(([each]) => Number.isInteger(each)));
  const step = isWhole ? Math.max(1, grain / 10) : grain;
  return Math.max(x.low, Math.min(x.high, Math.round(under / step) * step));
}

/** Where a key takes the reading, which is at `from` or nowhere. Undefined for other keys. */
function xAfterKey({ xs }: Figure, from: number | undefined, key: string): number | undefined {
  const page = Math.ceil(xs.length / 10);
  const moves: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: -page,
    PageDown: page,
    Home: -xs.length,
    End: xs.length,
  };
  const move = moves[key];
  if (move === undefined) return undefined;
  if (from === undefined) return key === 'Home' ? xs[0] : xs.at(-1);
  const at = move < 0 ? xs.findLastIndex((x) => x < from) + 1 : xs.findLastIndex((x) => x <= from);
  return xs[Math.max(0, Math.min(xs.length - 1, at + move))];
}

export function createReader(area: HTMLElement, plot: Plot): Reader {
  const tip = h('div.tip');
  const mark = h('div.mark', { ariaHidden: 'true' });
  const spoken = h('div.unseen', { role: 'status' });
  area.append(spoken);
  let figure: Figure | undefined;
  /** The x that is being read. It stays when the finger lifts, which may have hidden the figures. */
  let reading: number | undefined;
  /** While a pointer is on the chart, the reading stays under it as the lines move on. */
  let pointer: PointerEvent | undefined;
  let down: PointerEvent | undefined;

  function render(): void {
    const { inner } = plot;
    if (figure && inner && pointer)
      reading = xUnder(figure, inner.getBoundingClientRect(), pointer);
    if (!figure?.xs.length || (reading ?? -Infinity) < figure.x.low || reading! > figure.x.high)
      reading = undefined;
    if (!figure || !inner || reading === undefined) return mark.remove();
    const [{ lines, x, y }, at] = [figure, reading];
    const dots: HTMLElement[] = [];
    const rows = lines.map((line) => {
      const value = valueAt(line, at);
      const figureText = h('span.figure', {}, formatOnLine(line, value));
      const row = h('div.entry', {}, h('span', {}, line.note), ' ', figureText);
      setVariable(row, 'line', swatchOf(line.pen));
      if (value === null) return row;
      const dot = h('i.dot');
      setVariable(dot, 'line', line.pen.color);
      setVariable(dot, 'up', shareOf(y[line.side]!.place(value), 0, 1));
      dots.push(dot);
      return row;
    });
    const across = shareOf(at, x.low, x.high);
    tip.replaceChildren(h('div', {}, x.describe(at)), ...rows);
    tip.classList.toggle('left', across > 0.5);
    setVariable(mark, 'across', across);
    mark.replaceChildren(...dots, tip);
    if (mark.parentNode !== inner) inner.append(mark);
  }

  function read(x: number | undefined, under?: PointerEvent): void {
    [reading, pointer] = [x, under];
    render();
  }

  const clear = (): void => read((down = undefined));
  const listening = new AbortController();
  const { signal } = listening;

  area.onpointerdown = (event) => void (down = event);
  area.onpointermove = (event) => {
    const isSideways = down && Math.abs(event.x - down.x) > SIDEWAYS_PX;
    if (event.pointerType === 'mouse' || pointer || isSideways) read(undefined, event);
  };
  area.onpointerup = (event) => {
    read(undefined, event);
    down = undefined;
    if (event.pointerType !== 'mouse') pointer = undefined;
  };
  area.onpointercancel = area.onblur = clear;
  area.onpointerleave = ({ pointerType }) => pointerType === 'mouse' && clear();
  addEventListener('pointerdown', ({ target }) => area.contains(target as Node) || clear(), {
    signal,
    capture: true,
  });
  area.onkeydown = (event) => {
    if (!figure || event.altKey || event.ctrlKey || event.metaKey) return;
    const x = xAfterKey(figure, reading, event.key);
    if (x === undefined && (event.key !== 'Escape' || reading === undefined)) return;
    event.preventDefault();
    read(x);
    const texts = x === undefined ? [] : [...tip.children].map(({ textContent }) => textContent);
    setText(spoken, texts.join(', '));
  };

  return {
    show(drawn) {
      figure = drawn;
      // uPlot lays itself out in a microtask.
      queueMicrotask(render);
    },
    destroy: () => listening.abort(),
  };
}
