import './image.css';
import { h } from '../rendering/dom';
import { createPicture } from './img';
import type { Renderer } from '../rendering/widget';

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
