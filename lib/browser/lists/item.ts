import './item.css';
import { clickItem } from '../../client/clicks';
import { onTap } from '../input/gestures';
import { h, setAttribute, setText, uniqueId } from '../rendering/dom';
import type { Renderer } from '../rendering/widget';
import { createIcon } from '../widgets/icon';

export const item: Renderer<'item'> = (model) => {
  const { screen } = model;
  const icon = createIcon(screen);
  const badge = h('span.badge', {}, icon.el);
  const [name, detail] = [h('span.name', { id: uniqueId() }), h('span.detail')];
  const isTapped = model.node.enabled !== undefined;
  const lead: HTMLElement = isTapped ? h('button.lead', { type: 'button' }) : h('div.lead');
  lead.append(badge, h('span.texts', {}, name, detail));
  const holder = h('div.controls');
  const el = h('div', {}, lead, holder);

  function tap(): void {
    lead.focus({ preventScroll: true });
    clickItem(screen, model.node);
  }

  /** Among forty buttons called "More", a screen reader must be told whose each one is. */
  function describeButtons(): void {
    for (const button of holder.querySelectorAll('button'))
      setAttribute(button, 'aria-describedby', name.id);
  }

  return {
    el,
    holder,
    update(changed) {
      const { node } = model;
      setText(name, node.note);
      setText(detail, node.detail);
      icon.show(node.icon);
      badge.hidden = icon.el.hidden;
      el.classList.toggle('has-icon', !badge.hidden);
      setAttribute(el, 'data-leads', node.goTo === undefined ? undefined : '');
      if (isTapped) lead.toggleAttribute('disabled', !node.enabled);
      if (changed === undefined || changed === 'children') describeButtons();
    },
    destroy: isTapped ? onTap(lead, tap, () => model.node.enabled === true) : undefined,
  };
};

/** A renderer of its own, so that it never takes over the widget of an item that takes no taps. */
export const tappedItem: typeof item = (model) => item(model);
