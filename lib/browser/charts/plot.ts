// A chart's lines and axes, drawn by uPlot. It is given each value, and each x but a time of day,
// as a place from 0 to 1, since its own scales fail for very large numbers and very small differences.
import uPlot from 'uplot';
import type { Figure, Line } from './figure';
import { clockTicks } from './x-axis';

export interface Plot {
  draw(figure: Figure): void;
  /** The box inside the axes, once it has been drawn. */
  readonly inner: HTMLElement | undefined;
  destroy(): void;
}

/** uPlot's way to join lines in which a gap lasts until the line's own next point. */
const WHOLE_GAPS = [2, 2];
/** uPlot keeps one point for each x, so points that share one are set this share of the width apart. */
const NUDGE = 1e-7;

const isClock = ({ x }: Figure): boolean => !x.ticks;

const toPlotX = (figure: Figure, value: number): number =>
  isClock(figure) ? value : (value - figure.x.low) / (figure.x.high - figure.x.low);

function toTable(figure: Figure, { items, side }: Line): uPlot.AlignedData {
  const { place } = figure.y[side]!;
  const nudge = NUDGE * (isClock(figure) ? figure.x.high - figure.x.low : 1);
  const xs = items.map(([x]) => toPlotX(figure, x));
  for (let at = xs.length - 2; at >= 0; at--)
    if (xs[at]! >= xs[at + 1]!) xs[at] = xs[at + 1]! - nudge;
  // Far enough outside for a line to leave upright, and near enough for a canvas to draw it.
  const bounded = (value: number): number => Math.max(-1000, Math.min(1000, place(value)));
  return [xs, items.map(([, value]) => (value === null ? null : bounded(value)))];
}

/** The points that no line shows, as they have a gap or an end on both sides. */
function lonePoints({ data }: uPlot, line: number): number[] {
  const own = Array.from(data[line] ?? [], (value, at) => ({ value, at })).filter(
    ({ value }) => value !== undefined,
  );
  const isPoint = (nth: number): boolean => typeof own[nth]?.value === 'number';
  return own.flatMap(({ at }, nth) =>
    isPoint(nth) && !isPoint(nth - 1) && !isPoint(nth + 1) ? at : [],
  );
}

function wash({ ctx, bbox }: uPlot, color: string): CanvasGradient {
  const gradient = ctx.createLinearGradient(0, bbox.top, 0, bbox.top + bbox.height);
  gradient.addColorStop(0, `${color}48`);
  gradient.addColorStop(1, `${color}08`);
  return gradient;
}

function widthOf({ ctx }: uPlot, font: string, text: string): number {
  ctx.save();
  ctx.font = font;
  const { width } = ctx.measureText(text);
  ctx.restore();
  return width;
}

/** `now` gives the figure that is being drawn. Only its points and scales change in a plot's life. */
function optionsFor(area: HTMLElement, now: () => Figure): uPlot.Options {
  const style = getComputedStyle(area);
  const em = Math.round(parseFloat(style.fontSize));
  const font = `${em}px ${style.fontFamily}`;
  const axis = { stroke: style.color, font, ticks: { show: false }, gap: em / 2 };
  const { lines, y } = now();
  const hasTwo = y.length > 1;

  const xTicks = (): ReturnType<NonNullable<Figure['x']['ticks']>> =>
    now().x.ticks?.(area.clientWidth / em - 4 * y.length) ?? [];
  const ownTicks: uPlot.Axis = {
    space: 1,
    splits: () => xTicks().map(({ value }) => toPlotX(now(), value)),
    values: (plot) =>
      xTicks().map(({ value, label }) => {
        const centre = plot.valToPos(toPlotX(now(), value), 'x', true) / uPlot.pxRatio;
        return centre + widthOf(plot, font, label) / 2 > area.clientWidth ? '' : label;
      }),
  };

  const yAxis = (side: number): uPlot.Axis => ({
    ...axis,
    side: side === 0 ? 3 : 1,
    space: 1,
    size(plot) {
      const widths = now().y[side]!.ticks.map(({ label }) => widthOf(plot, font, label));
      return Math.ceil(Math.max(1.6 * em, ...widths) + axis.gap + 2);
    },
    grid: { show: side === 0, stroke: style.getPropertyValue('--rule'), width: 1 },
    splits: () => now().y[side]!.ticks.map(({ value }) => now().y[side]!.place(value)),
    values: () => now().y[side]!.ticks.map(({ label }) => label),
  });

  /** With two axes, each has its unit over it. */
  function drawUnits({ ctx }: uPlot): void {
    ctx.save();
    ctx.font = `600 ${em * uPlot.pxRatio}px ${style.fontFamily}`;
    ctx.fillStyle = style.color;
    ctx.textBaseline = 'top';
    y.forEach(({ unit }, side) => {
      ctx.textAlign = side === 0 ? 'left' : 'right';
      ctx.fillText(unit, side * ctx.canvas.width, 2 * uPlot.pxRatio);
    });
    ctx.restore();
  }

  const ends = (): uPlot.Range.MinMax => [
    toPlotX(now(), now().x.low),
    toPlotX(now(), now().x.high),
  ];
  return {
    width: area.clientWidth,
    height: area.clientHeight,
    ms: 1,
    padding: [Math.ceil(em * (hasTwo ? 2 : 0.7)), hasTwo ? 0 : isClock(now()) ? 4 : em, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    hooks: hasTwo ? { draw: [drawUnits] } : {},
    scales: { x: { time: isClock(now()), range: ends }, y: { range: () => [0, 1] } },
    axes: [
      {
        ...axis,
        size: 2 * em,
        grid: { show: false },
        ...(isClock(now()) ? clockTicks(em) : ownTicks),
      },
      ...y.map((_, side) => yAxis(side)),
    ],
    series: [
      {},
      ...lines.map(({ pen: { color, dash }, step }) => ({
        stroke: color,
        pxAlign: false,
        width: em > 13 ? 2.5 : 2,
        dash: dash.map((length) => length * uPlot.pxRatio),
        ...(step && { paths: uPlot.paths.stepped?.({ align: 1, alignGaps: 1 }) }),
        points: { show: false, filter: lonePoints, fill: color },
        fill: lines.length === 1 ? (self: uPlot) => wash(self, color) : undefined,
      })),
    ],
  };
}

export function createPlot(area: HTMLElement): Plot {
  let plot: uPlot | undefined;
  let shown: Figure;
  let made = '';

  return {
    get inner() {
      return plot?.over;
    },
    draw(figure) {
      shown = figure;
      const tables = figure.lines.map((line) => toTable(figure, line));
      const data = uPlot.join(
        tables,
        tables.map(() => WHOLE_GAPS),
      );
      const { color, fontSize, fontFamily } = getComputedStyle(area);
      const lines = figure.lines.map(({ pen, step, unit }) => [pen, step, unit]);
      const box = [area.clientWidth, area.clientHeight];
      const wanted = JSON.stringify([lines, isClock(figure), color, fontSize, fontFamily, box]);
      if (plot && wanted === made) return plot.setData(data);
      plot?.destroy();
      plot = new uPlot(
        optionsFor(area, () => shown),
        data,
        area,
      );
      made = wanted;
    },
    destroy: () => plot?.destroy(),
  };
}
