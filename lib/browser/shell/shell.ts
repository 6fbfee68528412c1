// The frame around a layout: its title, its tabs and its pages.
import { type Display, type Screen, switchPage } from '../../client/screen';
import { say } from '../../protocol/language';
import type { PageNode } from '../../protocol/nodes';
import type { Addressee, MaxWaiting } from '../custom/inbox';
import { h, setAttribute, setChildren, setText, setVariable } from '../rendering/dom';
import { interrupt$, onTap } from '../input/gestures';
import { onHistoryMove, recordPage } from './navigation';
import { createIcon } from '../widgets/icon';
import { watchKeyboard } from '../input/keyboard';
import { applyLocale } from '../rendering/locale';
import { applyTheme } from '../rendering/look';
import { catchUp } from '../rendering/pacer';
import { rememberFocus, rememberScroll, restoreScroll } from '../rendering/place';
import { createStage } from '../rendering/render';

export interface Shell extends Display {
  readonly el: HTMLElement;
  /** Makes the layout and its dialogs unusable, or usable again. */
  setInert(isInert: boolean): void;
}

interface PageView {
  readonly tab: HTMLElement;
  readonly icon: ReturnType<typeof createIcon>;
  readonly text: HTMLElement;
  readonly section: HTMLElement;
  readonly sheet: HTMLElement;
}

export const programName = document.title;

export function createShell(screen: () => Screen): Shell {
  const stage = createStage(screen);
  const heading = h('h1', {}, programName);
  const header = h('header.unseen', {}, heading);
  const tabs = h('nav', { hidden: true });
  const main = h('main', {}, h('p.waiting', {}, say('waitingForProgram')));
  const el = h('div.shell', {}, header, tabs, main);
  let views = new Map<string, PageView>();

  function createView(id: string): PageView {
    const sheet = h('div.sheet');
    const [icon, text] = [createIcon(screen()), h('span')];
    const tab = h('button', {}, icon.el, text);
    onTap(tab, () => switchPage(screen(), id, 'user'));
    return { tab, icon, text, sheet, section: h('div.page', {}, sheet) };
  }

  function viewOf({ id, title = id, icon, height = screen().layout?.height }: PageNode): PageView {
    const view = views.get(id) ?? createView(id);
    setText(view.text, title);
    view.icon.show(icon);
    setAttribute(view.section, 'data-page', id);
    setVariable(view.sheet, 'height', height && `${height}px`);
    return view;
  }

  function showOwnProps(): void {
    const { title, theme, locale, tabs: hasTabs } = screen().layout ?? {};
    applyLocale(locale);
    tabs.ariaLabel = say('pages');
    setText(heading, (document.title = title || programName));
    header.classList.toggle('unseen', !title);
    tabs.hidden = !hasTabs;
    applyTheme(theme);
  }

  function showPage(): void {
    for (const [id, { tab, section }] of views) {
      section.hidden = id !== screen().page;
      setAttribute(tab, 'aria-current', section.hidden ? undefined : 'page');
    }
    restoreScroll(main);
  }

  watchKeyboard();
  onHistoryMove((page) => {
    if (!el.inert) switchPage(screen(), page, 'user');
    recordPage(screen().page, false);
  });

  return {
    el,
    setInert: (isInert) => void (el.inert = isInert),
    layout() {
      const restoreFocus = rememberFocus();
      rememberScroll(main);
      showOwnProps();
      // Of pages with the same id, only the first can be switched to.
      const pages =
        screen().layout?.pages.filter(
          (page, _, all) => all.find(({ id }) => id === page.id) === page,
        ) ?? [];
      views = new Map(pages.map((page) => [page.id, viewOf(page)]));
      const all = [...views.values()];
      stage.render(pages.map((page) => [page.id, page.root, viewOf(page).sheet]));
      setChildren(
        main,
        all.map(({ section }) => section),
      );
      setChildren(
        tabs,
        all.map(({ tab }) => tab),
      );
      showPage();
      restoreFocus();
      recordPage(screen().page, false);
    },
    change: (node, ...what) => (node ? stage.change(node, ...what) : showOwnProps()),
    children: (node) => stage.children(node),
    message(node: Addressee, packet) {
      if ((node.inbox ??= []).length < (10_000 satisfies MaxWaiting)) node.inbox.push(packet);
      stage.change(node, 'message');
    },
    page() {
      const hadFocus = main.contains(document.activeElement);
      interrupt$.next();
      catchUp();
      rememberScroll(main);
      showPage();
      recordPage(screen().page, true);
      const view = views.get(screen().page ?? '');
      view?.tab.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      // The button that was pressed is hidden now, so a keyboard or screen reader needs a new place.
      if (view && hadFocus)
        Object.assign(view.sheet, { tabIndex: -1 }).focus({ preventScroll: true });
    },
    position(node) {
      const box = stage.boxOf(node);
      const [x = 0, y = 0, width = 0, height = 0] = [box.x, box.y, box.width, box.height].map(
        Math.round,
      );
      return { x, y, width, height };
    },
  };
}
