import { h, setAttribute, setHeight } from '../rendering/dom';
import './log.css';
import { createCaption, type Renderer, spokenName } from '../rendering/widget';
import { createLine } from './log-line';

/** How near to the end still counts as being there, in pixels. */
const NEAR = 8;
/** The browser lays out only the blocks that change. The style sheet guesses their height from this. */
const LINES_IN_A_BLOCK = 100;

export const log: Renderer<'log'> = (model) => {
  const caption = createCaption();
  const lines = h('div.lines', { role: 'log', tabIndex: 0 });
  let count = 0;
  let isFollowing = true;
  let followedTo = 0;
  let frame: number | undefined;

  function add(line: string): void {
    let block = lines.lastElementChild;
    if (!block || block.childElementCount >= LINES_IN_A_BLOCK) block = lines.appendChild(h('div'));
    block.append(createLine(line));
    count++;
  }

  function remove(end: 'firstElementChild' | 'lastElementChild'): void {
    const block = lines[end];
    block?.[end]?.remove();
    if (!block?.firstChild) block?.remove();
    count--;
  }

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
      setHeight(lines, model.node.height);
      setAttribute(lines, 'aria-label', spokenName(model.node));
      if (name !== undefined && name !== 'items') return;
      const fresh = items.slice(Math.max(0, items.length - (added ?? Infinity)));
      for (let stale = Math.min(dropped, count); stale > 0; stale--) remove('lastElementChild');
      fresh.forEach(add);
      while (count > items.length) remove('firstElementChild');
      frame ??= requestAnimationFrame(follow);
    },
    destroy: () => observer.disconnect(),
  };
};
