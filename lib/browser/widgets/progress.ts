import { formatPercent, shareDone } from '../../protocol/figures';
import { h, setAttribute, setVariable } from '../rendering/dom';
import './progress.css';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';

export const progress: Renderer<'progress'> = (model) => {
  const caption = createCaption();
  const bar = h('div.bar', { role: 'progressbar' });
  return {
    el: h('div', {}, caption.el, bar),
    update() {
      const share = shareDone(model.node);
      const percent = share === undefined ? undefined : formatPercent(share);
      caption.show(model.node.note, percent);
      setAttribute(bar, 'aria-label', spokenName(model.node));
      setAttribute(bar, 'aria-valuenow', share && Math.floor(share * 100));
      setVariable(bar, 'filled', share);
    },
  };
};
