import { say } from '../../protocol/language';
import { formatExact, formatFigure, formatReading } from '../../protocol/figures';
import { shareOf } from '../../protocol/values';
import { h, setAttribute, setVariable } from '../rendering/dom';
import { setFittedText } from '../rendering/fit';
import './gauge.css';
import { type Renderer, spokenName } from '../rendering/widget';

/** Two thirds of a circle, in a box of 100 by 84. */
const ARC = { d: 'M11.9 71A44 44 0 1 1 88.1 71', pathLength: 1 };

function svg(tag: string, attributes: Record<string, string | number>): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) setAttribute(element, name, value);
  return element;
}

/** How much a user's larger text may enlarge what is on the dial, which has little room to spare. */
const MAX_GROWTH = 1.4;

/** Sets text as large as `size`, or smaller if it would be wider than `room`. Both are in the box's units. */
function write(element: SVGElement, text: string, size: number, room: number): void {
  if (element.textContent === text) return;
  element.textContent = text;
  const most = Math.min(size * MAX_GROWTH, room / (0.66 * text.length));
  element.style.fontSize = `min(${size / 16}rem, ${most}px)`;
}

export const gauge: Renderer<'gauge'> = (model) => {
  const caption = h('span.fitted');
  const figure = svg('text', { class: 'reading', x: 50, y: 54 });
  const unit = svg('text', { x: 50, y: 68 });
  const [low, high] = [svg('text', { x: 6, y: 85 }), svg('text', { x: 94, y: 85 })];
  const dial = svg('svg', { viewBox: '0 0 100 87', 'aria-hidden': 'true' });
  dial.append(svg('path', ARC), svg('path', { ...ARC, class: 'arc' }), figure, unit, low, high);
  const meter = h('div.dial', {}, dial);
  const title = h('span.caption', { ariaHidden: 'true' }, caption);
  return {
    el: h('div', {}, h('div.surface', {}, title, meter)),
    update() {
      const { node } = model;
      const { value, min, max, digits } = node;
      const hasValue = value !== undefined;
      // Bounds that are bound may cross for a moment.
      const share = hasValue && min < max ? shareOf(value, min, max) : undefined;
      const isDegrees = hasValue && node.unit === '°';
      setFittedText(caption, node.note);
      write(figure, formatFigure(value, digits) + (isDegrees ? '°' : ''), 22, 64);
      write(unit, hasValue && !isDegrees ? (node.unit ?? '') : '', 10, 60);
      write(low, formatExact(min), 8.5, 42);
      write(high, formatExact(max), 8.5, 42);
      setVariable(meter, 'filled', share);

      // A meter must have a value within its bounds, so without one it is a picture.
      const spoken = hasValue ? formatReading(node) : say('noReading');
      const isMeter = hasValue && share !== undefined;
      const aria = {
        valuemin: min,
        valuemax: max,
        valuenow: Math.max(min, Math.min(max, value ?? min)),
        valuetext: spoken,
      };
      setAttribute(meter, 'role', isMeter ? 'meter' : 'img');
      setAttribute(meter, 'aria-label', spokenName(node) + (isMeter ? '' : `: ${spoken}`));
      for (const [name, each] of Object.entries(aria))
        setAttribute(meter, `aria-${name}`, isMeter ? each : undefined);
    },
  };
};
