// A real table, so that its columns line up and a screen reader can walk them.
import { say } from '../../protocol/language';
import { commit } from '../../client/edits';
import { fitColumns, fitScroller } from './columns';
import { h, setAttribute, setChildren, setText, uniqueId } from '../rendering/dom';
import { onTap } from '../input/gestures';
import './table.css';
import type { Model, Renderer } from '../rendering/widget';

/** Text of more characters than this may wrap. */
const SHORT = 20;

function click({ screen, node }: Model): void {
  commit(screen);
  screen.send({ type: 'ButtonClick', id: node.id });
}

export const table: Renderer<'table'> = (model) => {
  const [title, head, holder, below] = [h('div.caption'), h('thead'), h('tbody'), h('div.below')];
  const grid = h('table', {}, head, holder);
  const scroller = h('div.scroller', { role: 'group' }, grid, below);
  const observer = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      fitScroller(scroller, grid, holder);
      setAttribute(scroller, 'tabindex', scroller.matches('.flow > :not(.wide)') ? undefined : 0);
    }),
  );
  const stopFitting = fitColumns(grid, holder);
  const el = h('div', {}, title, scroller);
  for (const each of [grid, scroller]) observer.observe(each);

  return {
    el,
    holder,
    divert([first, ...rest]) {
      const isRow = (child: HTMLElement): boolean => child.localName === 'tr';
      setChildren(head, first ? [first] : []);
      setChildren(
        below,
        rest.filter((child) => !isRow(child)),
      );
      return rest.filter(isRow);
    },
    update() {
      const { note } = model.node;
      setText(title, note);
      title.hidden = !note;
      setAttribute(grid, 'aria-label', note || undefined);
    },
    destroy() {
      observer.disconnect();
      stopFitting();
    },
  };
};

export const tableRow: Renderer<'tableRow'> = (model) => {
  const el = h('tr');
  const isEnabled = (): boolean => model.node.enabled === true;
  // A row cannot be a button and stay a row, so it holds one for keyboards and screen readers.
  let button: HTMLButtonElement | undefined;
  const cutShort = 'enabled' in model.node ? onTap(el, select, isEnabled) : undefined;

  function select(): void {
    el.parentElement?.querySelector(':scope > [aria-current]')?.removeAttribute('aria-current');
    el.setAttribute('aria-current', 'true');
    click(model);
  }

  function addButton(cell: Element): HTMLButtonElement {
    const made = h('button.unseen.pick', {
      type: 'button',
      id: uniqueId(),
      ariaLabel: say('selectRow'),
    });
    const name = cell.firstElementChild ?? cell;
    setAttribute(made, 'aria-labelledby', `${made.id} ${(name.id = uniqueId())}`);
    made.onclick = select;
    return cell.appendChild(made);
  }

  return {
    el,
    holder: el,
    update() {
      const cell = el.firstElementChild;
      if (!isEnabled()) cutShort?.();
      else if (cell && button?.parentNode !== cell) button = addButton(cell);
      if (button) button.disabled = !isEnabled();
      el.classList.toggle('selectable', isEnabled());
    },
    destroy: cutShort,
  };
};

export const tableHead: Renderer<'tableHead'> = (model) => {
  const button = 'enabled' in model.node ? h('button', { type: 'button' }) : undefined;
  const text = button ?? h('span');
  const el = h('th', { scope: 'col' }, text);
  const cutShort =
    button &&
    onTap(
      button,
      () => click(model),
      () => !button.disabled,
    );
  return {
    el,
    update() {
      const { note, enabled, sorted } = model.node;
      setText(text, note);
      setAttribute(el, 'aria-sort', sorted);
      // A header with no text only gets in a screen reader's way.
      setAttribute(el, 'role', note ? undefined : 'cell');
      if (button) button.disabled = !enabled;
    },
    destroy: cutShort,
  };
};

export const tableCell: Renderer<'tableCell'> = (model) => {
  const [text, holder] = [h('span'), h('div')];
  const content = h('div');
  return {
    el: h('td', {}, content),
    holder,
    update() {
      const { note = '' } = model.node;
      const shown = holder.firstChild ? holder : text;
      setText(text, note);
      text.classList.toggle('long', note.length > SHORT);
      if (content.firstChild !== shown) content.replaceChildren(shown);
    },
  };
};
