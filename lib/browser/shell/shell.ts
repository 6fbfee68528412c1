// The frame around a layout: its title, its header and footer, its tabs and its pages.
import { commit } from '../../client/edits';
import { type Display, hasPage, type Screen, switchPage } from '../../client/screen';
import type { Route } from '../../protocol/address';
import { say } from '../../protocol/language';
import type { PageNode } from '../../protocol/nodes';
import type { Addressee, MaxWaiting } from '../custom/inbox';
import { interrupt$ } from '../input/interrupt';
import { gestures, onLaterTap } from '../input/taps';
import { hasSecret } from '../link/address';
import { h, setAttribute, setChildren, setText, setVariable } from '../rendering/dom';
import { applyLocale } from '../rendering/locale';
import { applyTheme } from '../rendering/look';
import { catchUp } from '../rendering/pacer';
import { rememberFocus, rememberScroll, restoreScroll } from '../rendering/place';
import { createStage } from '../rendering/render';
import { onHistoryMove, previousRoute, recordRoute, returnTo } from './navigation';
import { createPageView, isWaiting, type PageView, propsOfPage } from './page-view';

export interface Shell extends Display {
  readonly el: HTMLElement;
}

/** How a switch of page enters the history. By default it adds a step, or goes back if it can. */
interface Move {
  readonly history?: 'add' | 'replace';
  /** Where the page was scrolled to, for a user who has come back to it. */
  readonly scroll?: number;
}

export const programName = document.title;

export function createShell(screen: () => Screen): Shell {
  const stage = createStage(screen);
  const heading = h('h1', {}, programName);
  const back = h('button.back', { hidden: true });
  const header = h('header.unseen', {}, back, heading);
  const tabs = h('nav', { hidden: true });
  const main = h('main', {}, h('p.waiting', {}, say('waitingForProgram')));
  const bars = { header: h('aside.pinned'), footer: h('footer.pinned') };
  const el = h('div.shell', {}, header, tabs, bars.header, main, bars.footer);
  let views = new Map<string, PageView>();
  let current: PageView | undefined;
  /** The last page that showed and has a tab. */
  let home: PageView | undefined;
  let move: Move = {};
  /** To be applied once the page is there. */
  let scroll: number | undefined;
  /** The name of the item that led here, which is the heading until the page has its own. */
  let hint: string | undefined;

  function go([id, key]: Route, how: Move): void {
    // A detail page ends when the user leaves, so what they have typed must go first.
    commit(screen());
    move = how;
    switchPage(screen(), id, 'user', key);
    move = {};
  }

  /** A layout of one page has no need of an address. */
  function routeNow(): Route | undefined {
    const { page, key } = screen();
    return page !== undefined && views.size > 1 ? [page, key] : undefined;
  }

  function viewOf(page: PageNode): PageView {
    const known = views.get(page.id);
    if (known) return Object.assign(known, { page });
    const view = createPageView(page, screen());
    onLaterTap(view.tab, () => go([page.id], current === home ? { history: 'add' } : {}));
    return view;
  }

  function showFrame(): void {
    const { title, tabs: hasTabs } = screen().layout ?? {};
    const own = current && current !== home ? current.page : undefined;
    const { title: ownTitle, key } = own ? propsOfPage(own) : {};
    // While it waits, a title that came with a key is that of another key.
    const name =
      own && isWaiting(own, screen()) ? (key === undefined && ownTitle) || hint : ownTitle;
    setText(heading, (document.title = name || title || programName));
    header.classList.toggle('unseen', !title && !own);
    back.hidden = !own;
    back.ariaLabel = say('back');
    tabs.hidden = !hasTabs;
    tabs.ariaLabel = say('pages');
  }

  function showPage(): void {
    const all = [...views.values()];
    current = views.get(screen().page ?? '');
    for (const view of all) view.update();
    const hasTab = (view?: PageView): boolean => !!view && !view.tab.hidden && all.includes(view);
    home = [current, home, ...all].find(hasTab) ?? all.find(({ page }) => !propsOfPage(page).keyed);
    for (const view of all)
      setAttribute(
        view.tab,
        'aria-current',
        view === home ? (view === current ? 'page' : 'true') : undefined,
      );
    showFrame();
    restoreScroll(main);
    if (!current || scroll === undefined || isWaiting(current.page, screen())) return;
    current.section.scrollTop = scroll;
    scroll = undefined;
  }

  onHistoryMove((route, scroll) => {
    if (route && !el.inert) go(route, { history: 'replace', scroll });
    // A page that is named beside a secret may be in the layout that the secret opens.
    if (current && !hasSecret()) recordRoute(routeNow());
  });
  onLaterTap(back, () => {
    const previous = previousRoute();
    if (previous && hasPage(screen(), previous[0])) go(previous, {});
    else if (home) go([home.page.id], { history: 'replace' });
  });
  // Toasts go above the footer.
  new ResizeObserver(() =>
    setVariable(document.body, 'footer', `${bars.footer.offsetHeight}px`),
  ).observe(bars.footer);

  return {
    el,
    layout() {
      const { layout, wanted } = screen();
      const restoreFocus = rememberFocus();
      rememberScroll(main);
      applyLocale(layout?.locale);
      applyTheme(layout?.theme);
      // Of pages with the same id, only the first can be switched to.
      const pages =
        layout?.pages.filter((page, _, all) => all.find(({ id }) => id === page.id) === page) ?? [];
      views = new Map(pages.map((page) => [page.id, viewOf(page)]));
      const all = [...views.values()];
      stage.render([
        ...all.map(({ page, sheet }) => [page.id, page.root, sheet] as const),
        ...(['header', 'footer'] as const).flatMap((name) => {
          const root = layout?.[name];
          if (!root) bars[name].replaceChildren();
          return root ? [[`;${name}`, root, bars[name]] as const] : [];
        }),
      ]);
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
      if (!wanted) recordRoute(routeNow());
    },
    change(node, ...what) {
      if (!node) applyTheme(screen().layout?.theme);
      if (node && node.kind !== 'page') stage.change(node, ...what);
      else showPage();
    },
    children: (node) => stage.children(node),
    message(node: Addressee, packet) {
      if ((node.inbox ??= []).length < (10_000 satisfies MaxWaiting)) node.inbox.push(packet);
      stage.change(node, 'message');
    },
    page(by) {
      if (by === 'user') gestures.state$.value.module?.forgetPage();
      const focused = document.activeElement;
      const hadFocus = main.contains(focused) || focused === back;
      const [route, left] = [routeNow(), current?.section.scrollTop ?? 0];
      interrupt$.next();
      catchUp();
      rememberScroll(main);
      if (current) current.focused = main.contains(focused) ? focused : undefined;
      hint = focused?.querySelector(':scope.lead .name')?.textContent ?? undefined;
      const returned = move.history ? move.scroll : route && returnTo(route);
      if (returned === undefined) recordRoute(route, move.history === 'replace' ? undefined : left);
      scroll = returned ?? (screen().key === undefined ? undefined : 0);
      showPage();
      home?.tab.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      if (!current || !hadFocus) return;
      // The button that was pressed is hidden now, so a keyboard or screen reader needs a new place.
      const start =
        screen().key === undefined ? Object.assign(current.sheet, { tabIndex: -1 }) : back;
      for (const each of [start, returned === undefined ? undefined : current.focused])
        (each as HTMLElement | undefined)?.focus({ preventScroll: true });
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
