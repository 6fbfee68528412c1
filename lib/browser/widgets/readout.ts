import { formatFigure } from '../../protocol/values';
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
      setText(figure, text);
      setText(unit, node.unit && ` ${node.unit}`);
      // A long figure shrinks to fit, where other text would wrap.
      setVariable(line, 'length', text.length + (node.unit ? node.unit.length / 2 + 0.5 : 0));
    },
  };
};
