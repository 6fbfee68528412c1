import { formatReading } from '../../protocol/figures';
import { shareOf } from '../../protocol/values';
import { h, setAttribute, setText, setVariable } from '../rendering/dom';
import { createCaption, type Renderer } from '../rendering/widget';
import './bars.css';

const createRow = (): HTMLElement =>
  h('li', {}, h('span'), ' ', h('span.length', {}, h('i')), h('span.figure'));

export const bars: Renderer<'bars'> = (model) => {
  const caption = createCaption();
  const list = h('ul', { role: 'list' });
  let widest = 0;
  return {
    el: h('div', {}, caption.el, list),
    update() {
      const { note, items, max } = model.node;
      caption.show(note);
      setAttribute(list, 'aria-label', note || undefined);
      while (list.children.length < items.length) list.append(createRow());
      while (list.children.length > items.length) list.lastChild?.remove();

      // Halves, since the whole range may be too large for a number.
      const halves = items.map(({ value = 0 }) => value / 2);
      const high = max !== undefined && max > 0 ? max / 2 : Math.max(0, ...halves);
      const low = Math.min(0, ...halves);
      const placeOf = (half: number): number => (high > low ? shareOf(half, low, high) : 0);
      items.forEach(({ note, value, tone }, at) => {
        const row = list.children[at] as HTMLElement;
        const figure = formatReading({ ...model.node, value });
        setText(row.firstChild as HTMLElement, note);
        setText(row.lastChild as HTMLElement, figure);
        setAttribute(row, 'data-tone', tone);
        setVariable(row, 'from', placeOf(Math.min(0, halves[at]!)));
        setVariable(row, 'to', placeOf(Math.max(0, halves[at]!)));
        widest = Math.max(widest, figure.length);
      });
      // The column of figures does not shrink again, so the bars keep their scale from one to the next.
      setVariable(list, 'widest', `${widest}ch`);
    },
  };
};
