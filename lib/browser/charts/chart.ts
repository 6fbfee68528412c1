// A chart's caption and legend, and when its plot is drawn.
import { formatLatest } from '../../protocol/figures';
import { h, setText, setVariable } from '../rendering/dom';
import { THEME_EVENT } from '../rendering/look';
import { type Pen, pensFor } from './pens';
import { createPlot } from './plot';
import './chart.css';
import type { Renderer } from '../rendering/widget';

/** A piece of the line, as a CSS background. */
function swatch({ color, dash }: Pen): string {
  let end = 0;
  const stops = dash.map((length, at) => `${at % 2 ? '#0000' : color} 0 ${(end += length)}px`);
  return stops.length > 0 ? `repeating-linear-gradient(90deg,${stops.join()})` : color;
}

export const chart: Renderer<'chart'> = (model) => {
  const [title, legend] = [h('span'), h('span.legend')];
  const area = h('div.plot', { ariaHidden: 'true' });
  const plot = createPlot(area);
  let frame: number | undefined;

  function draw(): void {
    frame = undefined;
    if (area.clientWidth === 0) return;
    const { children = [], min, max } = model.node;
    const lines = children.map((child) => (child.kind === 'series' ? child.items : []));
    const pens = pensFor(getComputedStyle(legend).getPropertyValue('--first'), lines.length);
    pens.forEach((pen, at) => {
      const entry = legend.children[at];
      if (entry instanceof HTMLElement) setVariable(entry, 'line', swatch(pen));
    });
    plot.draw({ lines, pens, min, max });
  }

  const redraw = (): void => void (frame ??= requestAnimationFrame(draw));
  const observer = new ResizeObserver(redraw);
  observer.observe(area);
  addEventListener(THEME_EVENT, redraw);

  return {
    el: h('div', {}, h('div.caption', {}, title, legend), area),
    holder: legend,
    update() {
      setText(title, model.node.note);
      redraw();
    },
    destroy() {
      if (frame !== undefined) cancelAnimationFrame(frame);
      observer.disconnect();
      removeEventListener(THEME_EVENT, redraw);
      plot.destroy();
    },
  };
};

/** One line's entry in the legend, which is also all that a screen reader gets of it. */
export const series: Renderer<'series'> = (model) => {
  const [name, figure] = [h('span'), h('span.figure')];
  return {
    el: h('span', {}, name, ' ', figure),
    update(changed) {
      setText(name, model.node.note);
      setText(figure, formatLatest(model.node));
      if (changed) model.parent?.update(changed);
    },
  };
};
