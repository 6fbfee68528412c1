// The style sheet does the laying out; these only hand it the figures.
import { h, setAttribute, setText, setVariable } from '../rendering/dom';
import { createIcon } from './icon';
import type { Renderer } from '../rendering/widget';

export const box: Renderer<'column' | 'row' | 'stack' | 'space'> = () => {
  const el = h('div');
  return { el, holder: el, update() {} };
};

export const list: Renderer<'list'> = (model) => {
  const el = h(model.node.direction === 'row' ? 'div.row' : 'div');
  return { el, holder: el, update() {} };
};

export const split: Renderer<'split'> = (model) => {
  const el = h('div');
  return {
    el,
    holder: el,
    update() {
      el.classList.toggle('row', model.node.direction === 'row');
      // On the children, or a split inside this one would take its own ratio for its share.
      for (const child of el.children) setVariable(child as HTMLElement, 'share', model.node.ratio);
    },
  };
};

export const grid: Renderer<'grid'> = (model) => {
  const el = h('div');
  return {
    el,
    holder: el,
    update() {
      const { columns } = model.node;
      el.style.gridTemplateColumns = columns ? `repeat(${columns}, minmax(0, 1fr))` : '';
    },
  };
};

export const card: Renderer<'card' | 'frame'> = (model) => {
  const [icon, text] = [createIcon(model.screen), h('span')];
  const [heading, holder] = [h('h2', {}, icon.el, text), h('div.content')];
  return {
    el: h('div', {}, h('div.surface', {}, heading, holder)),
    holder,
    update() {
      const node = model.node.kind === 'card' ? model.node : undefined;
      setText(text, node?.title);
      icon.show(node?.icon);
      heading.hidden = !node?.title && icon.el.hidden;
      // An icon alone is no heading to a screen reader.
      setAttribute(heading, 'aria-hidden', node?.title ? undefined : 'true');
    },
  };
};
