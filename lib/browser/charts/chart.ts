// A chart's caption and legend, and when its plot is drawn.
import { say } from '../../protocol/language';
import { presentValue } from '../../protocol/lines';
import { h, setText, setHeight, setVariable } from '../rendering/dom';
import { THEME_EVENT } from '../rendering/look';
import type { Renderer } from '../rendering/widget';
import { figureOf, formatOnLine, seriesOf } from './figure';
import { type Pen, pensFor, swatchOf } from './pens';
import { createPlot } from './plot';
import { createReader } from './reader';
import './chart.css';

/** How often the legend follows a line that runs into the future. */
const TICK_MS = 1000;

function tickCountFor(area: HTMLElement): number {
  const room = area.clientHeight / parseFloat(getComputedStyle(area).fontSize) - 2.7;
  return Math.min(8, 1 + Math.floor(room / 1.8));
}

export const chart: Renderer<'chart'> = (model) => {
  const [title, legend] = [h('span'), h('span.legend')];
  // The role has a screen reader pass the arrow keys on.
  const area = h('div.plot', { role: 'application', tabIndex: 0 });
  const plot = createPlot(area);
  const reader = createReader(area, plot);
  const caption = h('div.caption', {}, title, legend);
  let captionWidth = 0;
  let frame: number | undefined;
  let tick: number | undefined;

  /** A legend that has needed a further line keeps it, or the page would move with each figure. */
  function keepHeight(): void {
    if (caption.offsetWidth !== captionWidth) caption.style.minHeight = '';
    captionWidth = caption.offsetWidth;
    caption.style.minHeight = `${caption.getBoundingClientRect().height}px`;
  }

  function showLegend(pens: readonly Pen[]): void {
    const lines = seriesOf(model.node);
    lines.forEach((line, at) => {
      const entry = legend.children[at];
      // An entry is an empty box until its own part has loaded.
      if (!(entry instanceof HTMLElement) || !entry.lastElementChild) return;
      const value = presentValue(line, lines, Date.now());
      setVariable(entry, 'line', swatchOf(pens[at]!));
      setText(entry.lastChild as HTMLElement, formatOnLine(line, value));
    });
    keepHeight();
    clearTimeout(tick);
    if (lines.some(({ ahead }) => ahead)) tick = setTimeout(showLegend, TICK_MS, pens);
  }

  function draw(): void {
    frame = undefined;
    const pens = pensFor(
      getComputedStyle(legend).getPropertyValue('--first'),
      seriesOf(model.node),
    );
    showLegend(pens);
    if (area.clientWidth === 0 || pens.length === 0) return;
    const figure = figureOf(model.node, pens, tickCountFor(area));
    plot.draw(figure);
    reader.show(figure);
  }

  const redraw = (): void => void (frame ??= requestAnimationFrame(draw));
  const observer = new ResizeObserver(redraw);
  observer.observe(area);
  addEventListener(THEME_EVENT, redraw);

  return {
    el: h('div', {}, caption, area),
    holder: legend,
    update() {
      const { note, height } = model.node;
      setText(title, note);
      area.ariaLabel = say('readChart', { name: note || say('chart') });
      setHeight(area, height);
      redraw();
    },
    destroy() {
      if (frame !== undefined) cancelAnimationFrame(frame);
      clearTimeout(tick);
      observer.disconnect();
      removeEventListener(THEME_EVENT, redraw);
      reader.destroy();
      plot.destroy();
    },
  };
};

/** One line's entry in the legend. The chart fills in its figure, which may depend on other lines. */
export const series: Renderer<'series'> = (model) => {
  const name = h('span');
  return {
    el: h('span', {}, name, ' ', h('span.figure')),
    update(changed) {
      setText(name, model.node.note);
      if (changed) model.parent?.update(changed);
    },
  };
};
