import { h } from '../dom';
import { createPicture } from '../img';
import type { Renderer } from '../widget';

export const image: Renderer<'image'> = (model) => {
  const picture = createPicture(model);
  return {
    el: h('div', {}, picture.el),
    update() {
      picture.el.alt = model.node.note ?? '';
      picture.update();
    },
    destroy: () => picture.destroy(),
  };
};
