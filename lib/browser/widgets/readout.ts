import { formatFigure, withUnit } from '../../protocol/values';
import { h, setText, setVariable } from '../dom';
import type { Renderer } from '../widget';

export const readout: Renderer<'readout'> = (model) => {
  const [caption, figure, unit] = [h('span.caption'), h('b'), h('small')];
  const line = h('p', {}, figure, unit);
  return {
    el: h('div', {}, h('div.surface', {}, caption, line)),
    update() {
      const { node } = model;
      const text = formatFigure(node.value, node.digits);
      setText(caption, node.note);
      const suffix = node.value === undefined ? '' : withUnit('', node.unit);
      // Set small, a degree sign would sit on the baseline.
      setText(figure, suffix === '°' ? text + suffix : text);
      setText(unit, suffix === '°' ? '' : suffix);
      // A long figure shrinks to fit, where other text would wrap.
      setVariable(line, 'length', text.length + suffix.length / 2);
    },
  };
};
