// The entry of the chart's own bundle: lines over time, drawn by uPlot.
import uPlot from 'uplot';

export interface Figure {
  readonly lines: readonly { points: readonly (readonly [number, number])[]; color: string }[];
  readonly min: number | undefined;
  readonly max: number | undefined;
}

export interface Plot {
  draw(figure: Figure): void;
  destroy(): void;
}

const compact = new Intl.NumberFormat(undefined, {
  notation: 'compact',
  maximumSignificantDigits: 4,
});
const DAY_MS = 86_400_000;
const TIME_STEPS = Object.entries({
  1000: [1, 2, 5, 10, 15, 30],
  60_000: [1, 2, 5, 10, 15, 30],
  3_600_000: [1, 2, 3, 6, 12],
  [DAY_MS]: [1, 2, 7, 30, 365],
}).flatMap(([unit, counts]) => counts.map((count) => count * Number(unit)));
const HALF_A_LABEL = 26;

function formatTimes(
  plot: uPlot,
  times: number[],
  _axis: number,
  _space: number,
  step: number,
): string[] {
  const clock = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
  const format = new Intl.DateTimeFormat(
    undefined,
    step >= DAY_MS
      ? { month: 'short', day: 'numeric' }
      : { ...clock, second: step < 60_000 ? '2-digit' : undefined },
  );
  const fits = (time: number): boolean =>
    plot.valToPos(time, 'x') < plot.bbox.width / uPlot.pxRatio - HALF_A_LABEL;
  return times.map((time) => (fits(time) ? format.format(time) : ''));
}

function toTable({ points }: Figure['lines'][number]): uPlot.AlignedData {
  const sorted = [...points].sort(([a], [b]) => a - b);
  return [sorted.map(([time]) => time), sorted.map(([, value]) => value)];
}

const isLonePoint = (values: ArrayLike<number | null | undefined>): boolean =>
  Array.from(values).filter((value) => typeof value === 'number').length === 1;

function wash(plot: uPlot, color: string): CanvasGradient | string {
  const { ctx, bbox } = plot;
  ctx.fillStyle = color; // the canvas gives any colour back as #rrggbb
  const gradient = ctx.createLinearGradient(0, bbox.top, 0, bbox.top + bbox.height);
  gradient.addColorStop(0, `${ctx.fillStyle}48`);
  gradient.addColorStop(1, `${ctx.fillStyle}08`);
  return gradient;
}

export function createPlot(area: HTMLElement): Plot {
  let plot: uPlot | undefined;
  let made = '';

  function options({ lines, min, max }: Figure, style: CSSStyleDeclaration): uPlot.Options {
    const axis = {
      stroke: style.getPropertyValue('--muted'),
      font: `12px ${style.fontFamily}`,
      ticks: { show: false },
      gap: 6,
    };
    const range: uPlot.Range.Function = (_, low, high) => {
      const [bottom, top] =
        low === null ? [0, 1] : uPlot.rangeNum(min ?? low, max ?? high, 0.1, true);
      return [min ?? bottom, max ?? top];
    };
    return {
      width: area.clientWidth,
      height: area.clientHeight,
      ms: 1,
      padding: [8, 4, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        // A lone point would otherwise be given a scale of years.
        x: {
          range({ data: [times] }) {
            const last = times[times.length - 1] ?? Date.now();
            return [Math.min(times[0] ?? last, last - 5000), last];
          },
        },
        y: { range },
      },
      axes: [
        {
          ...axis,
          size: 24,
          space: 70,
          incrs: TIME_STEPS,
          grid: { show: false },
          values: formatTimes,
        },
        {
          ...axis,
          size: 40,
          space: 28,
          grid: { stroke: style.getPropertyValue('--rule'), width: 1 },
          values: (_, ticks) => ticks.map((tick) => compact.format(tick)),
        },
      ],
      series: [
        {},
        ...lines.map(({ color }) => ({
          stroke: color,
          width: 2,
          spanGaps: true,
          points: {
            show: (self: uPlot, at: number) => isLonePoint(self.data[at] ?? []),
            fill: color,
          },
          fill: lines.length === 1 ? (self: uPlot) => wash(self, color) : undefined,
        })),
      ],
    };
  }

  return {
    draw(figure) {
      const style = getComputedStyle(area);
      const data = uPlot.join(figure.lines.map(toTable));
      const wanted = JSON.stringify([
        figure.lines.map(({ color }) => color),
        figure.min,
        figure.max,
        style.color,
        style.fontFamily,
        area.clientWidth,
        area.clientHeight,
      ]);
      if (plot && wanted === made) return plot.setData(data);
      plot?.destroy();
      plot = new uPlot(options(figure, style), data, area);
      made = wanted;
    },
    destroy: () => plot?.destroy(),
  };
}
