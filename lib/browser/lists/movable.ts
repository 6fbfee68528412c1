// A row with a handle, by which a finger, a mouse or the arrow keys move it in its list.
import './movable.css';
import { commit } from '../../client/edits';
import { say } from '../../protocol/language';
import type { LayoutNode } from '../../protocol/nodes';
import { onGesture, onTap } from '../input/gestures';
import { h, setAttribute, uniqueId } from '../rendering/dom';
import type { Renderer } from '../rendering/widget';
import { dragRow, onceMoved } from './row-drag';

const elements = new WeakMap<LayoutNode, HTMLElement>();

const STEPS: Partial<Record<string, number>> = {
  ArrowUp: -1,
  ArrowLeft: -1,
  ArrowDown: 1,
  ArrowRight: 1,
};

export const movable: Renderer<'movable'> = (model) => {
  const { screen } = model;
  const holder = h('div.cargo', { id: uniqueId() });
  const handle = h('button.handle', { type: 'button' });
  // A screen reader on a phone has no arrow keys.
  const stepper = (): HTMLElement => h('button.unseen', { type: 'button', tabIndex: -1 });
  const [up, down] = [stepper(), stepper()];
  const el = h('div', {}, holder, handle, up, down);

  /** This row and the others of its list, in order. */
  function rowsNow(): LayoutNode[] {
    const group = screen.parents.get(model.node);
    const all = (group && screen.parents.get(group)?.children) ?? [];
    return all.flatMap(({ children = [] }) => children.filter((row) => elements.has(row)));
  }

  /** `place` counts among the other rows. */
  function moveTo(place: number): void {
    const before = rowsNow().filter((row) => row !== model.node)[place];
    commit(screen);
    screen.send({ type: 'Move', id: model.node.id, ...(before && { before: before.id }) });
  }

  function step(by: number): void {
    const rows = rowsNow();
    const place = rows.indexOf(model.node) + by;
    if (!rows[place]) return;
    moveTo(place);
    onceMoved(el, () => el.scrollIntoView({ block: 'nearest' }));
  }

  handle.onkeydown = (event) => {
    const by = STEPS[event.key];
    if (!by) return;
    event.preventDefault();
    const isMirrored = /Left|Right/.test(event.key) && getComputedStyle(el).direction === 'rtl';
    step(isMirrored ? -by : by);
  };
  onTap(up, () => step(-1));
  onTap(down, () => step(1));
  const rowElements = (): HTMLElement[] => rowsNow().map((row) => elements.get(row)!);
  const cutShort = onGesture(handle, {
    takes: () => 'xy',
    isOnKnob: () => true,
    begin: (start) => dragRow(el, rowElements, start, moveTo),
  });
  setAttribute(handle, 'aria-describedby', holder.id);

  return {
    el,
    holder,
    update() {
      elements.set(model.node, el);
      setAttribute(handle, 'aria-label', say('moveRow'));
      setAttribute(up, 'aria-label', say('moveUp'));
      setAttribute(down, 'aria-label', say('moveDown'));
      // It takes the place of an item that it holds, so that items still share one surface.
      const item = holder.querySelector(':scope > .item:only-child');
      el.classList.toggle('item', item !== null);
      el.classList.toggle('has-icon', item?.matches('.has-icon') ?? false);
    },
    destroy: cutShort,
  };
};
