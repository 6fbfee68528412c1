import './image.css';
import { h, setHeight } from '../rendering/dom';
import { createPicture } from './img';
import type { Renderer } from '../rendering/widget';

export const image: Renderer<'image'> = (model) => {
  const picture = createPicture(model);
  const el = h('div', {}, picture.el);
  return {
    el,
    update() {
      picture.el.alt = model.node.note ?? '';
      setHeight(el, model.node.height);
      picture.update();
    },
    destroy: () => picture.destroy(),
  };
};
