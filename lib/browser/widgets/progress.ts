import { shareOf } from '../../protocol/values';
import { h, setAttribute, setVariable } from '../dom';
import { createCaption, type Renderer, spokenName } from '../widget';

export const progress: Renderer<'progress'> = (model) => {
  const caption = createCaption();
  const bar = h('div.bar', { role: 'progressbar' });
  return {
    el: h('div', {}, caption.el, bar),
    update() {
      const { note, value, max } = model.node;
      const share = value === undefined ? undefined : shareOf(value, 0, max);
      const percent = share === undefined ? undefined : Math.round(share * 100);
      caption.show(note, percent === undefined ? '' : `${percent}%`);
      setAttribute(bar, 'aria-label', spokenName(model.node));
      setAttribute(bar, 'aria-valuenow', percent);
      setVariable(bar, 'filled', share);
    },
  };
};
