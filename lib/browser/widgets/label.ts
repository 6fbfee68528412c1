import { h, setText } from '../dom';
import type { Renderer } from '../widget';

export const label: Renderer<'label'> = (model) => {
  const el = h('div');
  return { el, update: () => setText(el, model.node.note) };
};
