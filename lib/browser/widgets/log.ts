import { h, setAttribute } from '../rendering/dom';
import './log.css';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';
import { createLine } from './log-line';

/** How near to the end still counts as being there, in pixels. */
const NEAR = 8;

export const log: Renderer<'log'> = (model) => {
  const caption = createCaption();
  const lines = h('div.lines', { role: 'log', tabIndex: 0 });
  let isFollowing = true;
  let followedTo = 0;
  let frame: number | undefined;

  function follow(): void {
    frame = undefined;
    if (!isFollowing) return;
    lines.scrollTop = lines.scrollHeight;
    followedTo = lines.scrollTop;
  }
  lines.onscroll = () => {
    const isAtEnd = lines.scrollHeight - lines.scrollTop - lines.clientHeight < NEAR;
    // New lines also put the end out of sight, but only the user scrolls upwards.
    isFollowing = isAtEnd || (isFollowing && lines.scrollTop >= followedTo);
    lines.classList.toggle('paused', !isFollowing);
  };
  const observer = new ResizeObserver(follow);
  observer.observe(lines);

  return {
    el: h('div', {}, caption.el, lines),
    update(name, added, dropped = 0) {
      const { items, note } = model.node;
      caption.show(note);
      setAttribute(lines, 'aria-label', spokenName(model.node));
      if (name !== undefined && name !== 'items') return;
      const fresh = items.slice(Math.max(0, items.length - (added ?? Infinity)));
      for (let stale = Math.min(dropped, lines.childElementCount); stale > 0; stale--)
        lines.lastChild?.remove();
      lines.append(...fresh.map(createLine));
      for (let excess = lines.childElementCount - items.length; excess > 0; excess--)
        lines.firstChild?.remove();
      frame ??= requestAnimationFrame(follow);
    },
    destroy: () => observer.disconnect(),
  };
};
