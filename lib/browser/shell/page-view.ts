// One page on the screen, and its tab.
import type { Screen } from '../../client/screen';
import { say } from '../../protocol/language';
import type { NodeOf, PageNode } from '../../protocol/nodes';
import { h, setAttribute, setText, setVariable } from '../rendering/dom';
import { createIcon } from '../widgets/icon';

export interface PageView {
  page: PageNode;
  readonly tab: HTMLElement;
  readonly section: HTMLElement;
  readonly sheet: HTMLElement;
  /** What had the focus when the user left. */
  focused?: Element | null;
  update(): void;
}

/** A page whose props can change has them in its root. */
export const propsOfPage = (page: PageNode): Partial<NodeOf<'page'>> =>
  page.root.kind === 'page' ? page.root : page;

/** Whether it is a detail page that the server has not made for the user's key yet. */
export function isWaiting(page: PageNode, screen: Screen): boolean {
  const { keyed, key } = propsOfPage(page);
  return !!keyed && key !== screen.key;
}

export function createPageView(first: PageNode, screen: Screen): PageView {
  const [icon, text] = [createIcon(screen), h('span')];
  const [sheet, instead] = [h('div.sheet'), h('p.instead', { role: 'status' })];
  const view: PageView = {
    page: first,
    sheet,
    tab: h('button', {}, icon.el, text),
    section: h('div.page', {}, sheet),
    update() {
      const { page, tab, section } = view;
      const props = propsOfPage(page);
      const { title = page.id, height = screen.layout?.height, missing } = props;
      const waits = isWaiting(page, screen);
      setText(text, title);
      icon.show(props.icon);
      tab.hidden = props.tab === false;
      setAttribute(section, 'data-page', page.id);
      setAttribute(section, 'aria-busy', waits ? 'true' : undefined);
      setVariable(sheet, 'height', height && `${height}px`);
      section.hidden = page.id !== screen.page;
      sheet.hidden = waits || !!missing;
      if (props.keyed && !instead.parentNode) section.append(instead);
      const why = missing && (missing === 'gone' ? say('pageGone') : say('partNotShown'));
      setText(instead, waits ? '' : why);
    },
  };
  return view;
}
