// A chart's caption and legend. The plot itself is fetched when a chart first comes into view.
import { formatFigure, withUnit } from '../../protocol/figures';
import { h, setText, urlOf } from '../dom';
import { THEME_EVENT } from '../look';
import type * as Plotting from '../plot';
import type { Renderer } from '../widget';

let loading: Promise<typeof Plotting | undefined> | undefined;
let failures = 0;

/** A browser remembers that an import failed, so each new try has an address of its own. */
function load(): Promise<typeof Plotting | undefined> {
  return (loading ??= (
    import(urlOf(failures ? `chart.js?${failures}` : 'chart.js')) as Promise<typeof Plotting>
  ).catch(() => {
    failures++;
    setTimeout(() => (loading = undefined), 1000);
    return undefined;
  }));
}

export const chart: Renderer<'chart'> = (model) => {
  const [title, legend] = [h('span'), h('span.legend')];
  const area = h('div.plot', { ariaHidden: 'true' });
  let plot: Plotting.Plot | undefined;
  let isDue = false;

  async function draw(): Promise<void> {
    const plotting = area.clientWidth > 0 ? await load() : undefined;
    isDue = false;
    if (!plotting || !area.isConnected) return;
    const { children = [], min, max } = model.node;
    const lines = children.flatMap((child, at) =>
      child.kind === 'series'
        ? {
            points: child.items,
            color: getComputedStyle(legend.children[at] ?? legend).getPropertyValue('--line'),
          }
        : [],
    );
    (plot ??= plotting.createPlot(area)).draw({ lines, min, max });
  }

  function redraw(): void {
    if (!isDue) requestAnimationFrame(() => void draw());
    isDue = true;
  }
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
      observer.disconnect();
      removeEventListener(THEME_EVENT, redraw);
      plot?.destroy();
    },
  };
};

/** One line's entry in the legend, which is also all that a screen reader gets of it. */
export const series: Renderer<'series'> = (model) => {
  const [name, figure] = [h('span'), h('span.figure')];
  return {
    el: h('span', {}, name, ' ', figure),
    update(changed) {
      const { note, items, unit } = model.node;
      setText(name, note);
      setText(figure, withUnit(formatFigure(items.at(-1)?.[1]), unit));
      if (changed) model.parent?.update(changed);
    },
  };
};
