// Makes all that a client is shown from data: a layout with its pages, or one element.
import {
  BehaviorSubject,
  defer,
  distinctUntilChanged,
  isObservable,
  map,
  type Observable,
  of,
  tap,
} from 'rxjs';
import type { Child, Element, Layout } from '..';
import { BUILDERS } from './builders';
import { build, rowScopes, toElement, toKey, toProps } from './elements';
import { type Data, fieldOf, isData, isList, mustBe, noSuch, type Path } from './faults';
import type { Scope } from './scope';
import { toBindable } from './values';

const [LAYOUT, PAGE] = [BUILDERS.get('layout')!, BUILDERS.get('page')!];
const ONLY_PAGE = 'panel';

/** An only child is the page's root, so that a column fills the screen. */
const rootOf = ({ children }: Data, path: Path, scope: Scope): Element =>
  isList(children) && children.length === 1
    ? toElement(children[0], [...path, 'children', 0], scope)
    : toElement(children, [...path, 'children'], scope);

/** A page with `items` shows the one whose key is in its address, for as long as there is one. */
function toDetailPage({ title, ...page }: Data, path: Path, scope: Scope): unknown {
  const props = toProps(page, PAGE, path, scope);
  const items = toBindable(page.items, [...path, 'items'], scope);
  const [keyOf, scopeOf] = [toKey(page, path, scope), rowScopes(page, path, scope)];
  const find = (key: string): Observable<unknown> =>
    (isObservable(items) ? items : of(items)).pipe(
      map((all) => (isList(all) ? all.find((item) => String(keyOf(item)) === key) : undefined)),
    );

  function scopeFor(item$: BehaviorSubject<unknown>): Scope {
    return scopeOf(keyOf(item$.value), { item$: item$.asObservable(), item: () => item$.value });
  }
  const render = (key: string): Observable<Child> =>
    defer(() => {
      const item$ = new BehaviorSubject<unknown>(undefined);
      return find(key).pipe(
        tap((item) => item === undefined || item$.next(item)),
        map((item) => item !== undefined),
        distinctUntilChanged(),
        map((isThere) => isThere && rootOf(page, path, scopeFor(item$))),
      );
    });
  const titleOf = (key: string): unknown =>
    toBindable(
      title,
      [...path, 'title'],
      scopeOf(key, { item$: find(key), item: () => undefined }),
    );
  if (scope.findings) {
    rootOf(page, path, scopeFor(new BehaviorSubject<unknown>(undefined)));
    titleOf('');
  }
  return build(PAGE, { ...props, title: isData(title) ? titleOf : title }, [render], path, scope);
}

function toPage(data: unknown, path: Path, scope: Scope): unknown {
  if (!isData(data) || (data.type ?? 'page') !== 'page')
    return scope.refuse(path, mustBe('a page, with an id and children', data));
  const page: Data = { ...data, type: 'page' };
  if (page.items !== undefined) return toDetailPage(page, path, scope);
  return build(PAGE, toProps(page, PAGE, path, scope), [rootOf(page, path, scope)], path, scope);
}

/** Refuses each `goTo` that names no page. `layout` finds only those outside rows, and gives no path. */
function hasWrongLinks(ids: readonly string[], { findings, refuse }: Scope): boolean {
  const wrong = findings?.links.filter(({ page }) => !ids.includes(page)) ?? [];
  for (const { page, path } of wrong) refuse(path, noSuch('page', page, ids));
  return wrong.length > 0;
}

/** Gives undefined only if it has refused something. A `notice` goes at the end of the footer. */
export function toLayout(
  data: unknown,
  path: Path,
  scope: Scope,
  notice?: Child,
): Layout | undefined {
  const isLayout = isData(data) && data.type === 'layout';
  const given = isLayout ? data.pages : [{ id: ONLY_PAGE }];
  if (!isList(given) || given.length === 0)
    return void scope.refuse([...path, 'pages'], mustBe('a list of pages', given));
  const props = isLayout ? toProps(data, LAYOUT, path, scope) : {};
  const pages = isLayout
    ? given.map((page, at) => toPage(page, [...path, 'pages', at], scope))
    : [PAGE.build(ONLY_PAGE, toElement(data, path, scope))];
  const ids = given.map((page) => String(fieldOf(page, 'id')));
  if (hasWrongLinks(ids, scope) || pages.includes(undefined)) return undefined;
  if (notice) props.footer = [props.footer, notice];
  return build(LAYOUT, props, pages, path, scope) as Layout | undefined;
}
