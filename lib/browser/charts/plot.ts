// Lines over time, drawn by uPlot. It is given each value as a place from 0 to 1, since its own
// scales fail for very large numbers and for very small differences.
import uPlot from 'uplot';
import { type Scale, scaleOf } from '../../protocol/scale';
import type { Pen } from './pens';
import { timeAxis } from './time-axis';

/** A time and a value or, for a gap, null. */
type Point = readonly [number, number | null];

export interface Figure {
  readonly lines: readonly (readonly Point[])[];
  readonly pens: readonly Pen[];
  readonly min: number | undefined;
  readonly max: number | undefined;
}

export interface Plot {
  draw(figure: Figure): void;
  destroy(): void;
}

/** uPlot's way to join lines in which a gap lasts until the line's own next point. */
const WHOLE_GAPS = [2, 2];
/** A lone point would otherwise be given a scale of years. */
const SHORTEST_MS = 5000;

function scaleFor({ lines, min, max }: Figure, tickCount: number): Scale {
  let [low, high] = [Infinity, -Infinity];
  for (const points of lines)
    for (const [, value] of points)
      if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low <= high) return scaleOf(low, high, { min, max }, tickCount);
  const scale = scaleOf(0, 1, { min, max }, tickCount);
  if (min !== undefined && max !== undefined) return scale;
  // With nothing to measure, the grid shows that this is a chart, and claims no values.
  return { ...scale, ticks: scale.ticks.map(({ value }) => ({ value, label: '' })) };
}

function toTable(points: readonly Point[], { place }: Scale): uPlot.AlignedData {
  // Far enough outside for a line to leave upright, and near enough for a canvas to draw it.
  const bounded = (value: number): number => Math.max(-1000, Math.min(1000, place(value)));
  return [
    points.map(([time]) => time),
    points.map(([, value]) => (value === null ? null : bounded(value))),
  ];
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

function timeRange({ data: [times] }: uPlot): uPlot.Range.MinMax {
  const last = times[times.length - 1] ?? Date.now();
  return [Math.min(times[0] ?? last, last - SHORTEST_MS), last];
}

export function createPlot(area: HTMLElement): Plot {
  let plot: uPlot | undefined;
  let ticks: Scale['ticks'] = [];
  let places: number[] = [];
  let made = '';

  function options(pens: readonly Pen[], style: CSSStyleDeclaration): uPlot.Options {
    const em = Math.round(parseFloat(style.fontSize));
    const font = `${em}px ${style.fontFamily}`;
    const axis = { stroke: style.color, font, ticks: { show: false }, gap: em / 2 };
    function widthOfTicks({ ctx }: uPlot): number {
      ctx.save();
      ctx.font = font;
      const widths = ticks.map(({ label }) => ctx.measureText(label).width);
      ctx.restore();
      return Math.ceil(Math.max(1.6 * em, ...widths) + axis.gap + 2);
    }
    return {
      width: area.clientWidth,
      height: area.clientHeight,
      ms: 1,
      padding: [Math.ceil(em * 0.7), 4, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { range: timeRange }, y: { range: () => [0, 1] } },
      axes: [
        { ...axis, ...timeAxis(em) },
        {
          ...axis,
          size: widthOfTicks,
          space: 1,
          grid: { stroke: style.getPropertyValue('--rule'), width: 1 },
          splits: () => places,
          values: () => ticks.map(({ label }) => label),
        },
      ],
      series: [
        {},
        ...pens.map(({ color, dash }) => ({
          stroke: color,
          pxAlign: false,
          width: em > 13 ? 2.5 : 2,
          dash: dash.map((length) => length * uPlot.pxRatio),
          points: { show: false, filter: lonePoints, fill: color },
          fill: pens.length === 1 ? (self: uPlot) => wash(self, color) : undefined,
        })),
      ],
    };
  }

  return {
    draw(figure) {
      const style = getComputedStyle(area);
      const { clientWidth, clientHeight } = area;
      const room = clientHeight / parseFloat(style.fontSize) - 2.7;
      const scale = scaleFor(figure, Math.min(8, 1 + Math.floor(room / 1.8)));
      ticks = scale.ticks;
      places = ticks.map(({ value }) => scale.place(value));
      const tables = figure.lines.map((points) => toTable(points, scale));
      const data = uPlot.join(
        tables,
        tables.map(() => WHOLE_GAPS),
      );
      const { color, fontSize, fontFamily } = style;
      const look = [figure.pens, color, fontSize, fontFamily, clientWidth, clientHeight];
      const wanted = JSON.stringify(look);
      if (plot && wanted === made) return plot.setData(data);
      plot?.destroy();
      plot = new uPlot(options(figure.pens, style), data, area);
      made = wanted;
    },
    destroy: () => plot?.destroy(),
  };
}
