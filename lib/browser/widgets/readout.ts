import './readout.css';
import { formatFigure, withUnit } from '../../protocol/figures';
import { h, setText } from '../rendering/dom';
import { setFittedText } from '../rendering/fit';
import type { Renderer } from '../rendering/widget';

export const readout: Renderer<'readout'> = (model) => {
  const [caption, figure, unit] = [h('span.fitted'), h('b.fitted'), h('small')];
  return {
    el: h(
      'div',
      {},
      h('div.surface', {}, h('span.caption', {}, caption), h('p', {}, figure, unit)),
    ),
    update() {
      const { node } = model;
      const text = formatFigure(node.value, node.digits);
      setFittedText(caption, node.note);
      const suffix = node.value === undefined ? '' : withUnit('', node.unit);
      // Set small, a degree sign would sit on the baseline.
      setFittedText(figure, suffix === '°' ? text + suffix : text);
      setText(unit, suffix === '°' ? '' : suffix);
    },
  };
};
